#include <set>

#include "clients/osc-bridge/query/attributes.h"
#include "clients/osc-bridge/query/requests.h"
#include "clients/osc-bridge/query/subscriber.h"
#include "tests/osc-bridge/watched.h"
#include "tests/support/checks.h"

namespace temblor::osc {
namespace {

TreeSource SourceOf(const std::string& scene) {
  TreeSource source = {SceneMirror(100)};
  source.mirror.Apply(FirstFrame(scene));
  return source;
}

void CollectMethods(const Json& node, std::vector<Json>& methods) {
  // Chataigne makes no control of a node that has contents.
  EXPECT_NE(node.contains("TYPE"), node.contains("CONTENTS")) << node["FULL_PATH"];
  if (!node.contains("CONTENTS")) return methods.push_back(node);
  for (const Json& child : node["CONTENTS"]) CollectMethods(child, methods);
}

TEST(QueryTree, EachControlOfEachModelIsAnAddressThatTheBridgeTakes) {
  for (const char* scene : {"lattice", "quicksand", "fracwave", "scratch", "standard-map"}) {
    const TreeSource source = SourceOf(scene);
    std::vector<Json> methods;
    CollectMethods(DescribeNode(source, "/"), methods);
    std::set<std::string> faders;
    for (const Json& method : methods) {
      if (method["ACCESS"] == 1) continue;
      const std::string path = method["FULL_PATH"];
      const Address address = test::Must(ResolveAddress(source.mirror.scene(), path));
      EXPECT_EQ(method.contains("VALUE"), address.parameter != nullptr) << path;
      EXPECT_EQ(DescribeNode(source, path), method);
      if (address.form == Form::kFader) faders.insert(address.Key());
    }
    for (const SceneMirror::Part& part : source.mirror.parts()) {
      for (const auto& parameter : part.model->parameters()) {
        EXPECT_EQ(faders.contains(part.name + "." + parameter.name()), parameter.live());
      }
    }
  }
}

TEST(QueryTree, AnyNameCanBeAddressed) {
  TreeSource source = SourceOf("scratch");
  source.presets = std::make_shared<std::vector<std::string>>(1, "l'été à 100%/2");
  const std::string path = DescribeNode(source, "/temblor/preset")["CONTENTS"].front()["FULL_PATH"];
  EXPECT_THAT(path, testing::MatchesRegex("/temblor/preset/[a-z0-9~]+"));
  EXPECT_EQ(test::Must(ResolveAddress(source.mirror.scene(), path)).name, source.presets->at(0));
}

TEST(QueryTree, InstrumentsKeepNamesThatTheBridgeUsesToo) {
  const TreeSource source = SourceOf(R"(
      instrument = [{ name = "fader", model = "lattice" }, { name = "preset", model = "scratch" }])");
  const auto resolve = [&](const char* path) {
    return test::Must(ResolveAddress(source.mirror.scene(), path));
  };
  EXPECT_EQ(resolve("/temblor/fader/mass/2").form, Form::kPlain);
  EXPECT_EQ(resolve("/temblor/fader/fader/mass/2").form, Form::kFader);
  EXPECT_EQ(resolve("/temblor/preset/lambda").Key(), "preset.lambda");
  EXPECT_EQ(resolve("/temblor/preset/calm").kind, Address::Kind::kRecallPreset);
}

TEST(QueryTree, AnOutputWithAParametersNameIsKeptApart) {
  TreeSource source = SourceOf("lattice");
  OutputShape output = {"web", {}, 1};
  output.description.set_name("cubic");
  source.outputs = std::make_shared<std::vector<OutputShape>>(1, output);
  EXPECT_EQ(DescribeNode(source, "/temblor/web/cubic")["ACCESS"], 3);
  EXPECT_EQ(DescribeNode(source, "/temblor/web/cubic.out")["ACCESS"], 1);

  EchoGuard guard;
  Subscriber subscriber("localhost", guard);
  const std::vector<Message> frame = {{"/temblor/web/cubic", {1.0F}}};
  test::Must(subscriber.Obey(R"({"COMMAND":"LISTEN","DATA":"/temblor/web/cubic"})", source.mirror));
  EXPECT_THAT(subscriber.Select(frame), testing::IsEmpty());
  test::Must(
      subscriber.Obey(R"({"COMMAND":"LISTEN","DATA":"/temblor/web/cubic.out"})", source.mirror));
  EXPECT_EQ(subscriber.Select(frame).at(0).address, "/temblor/web/cubic.out");
}

TEST(QueryRequests, OnlyAPageOrAForeignNameIsRefused) {
  const TreeSource source = {SceneMirror(0)};
  const auto status = [&](std::string host, std::optional<std::string> origin) {
    return AnswerQuery({"stage.example", 9}, source,
                       {"GET", "/", std::move(host), std::move(origin), true})
        .status;
  };
  for (const char* host :
       {"127.0.0.1", "192.0.2.7:9", "[::1]:9", "LocalHost:9", "stage.example:9"}) {
    EXPECT_EQ(status(host, std::nullopt), 101) << host;
    EXPECT_EQ(status(host, absl::StrCat("http://", host)), 101) << host;
  }
  EXPECT_EQ(status(ComputerName() + ".local.:9", std::nullopt), 101);
  for (const char* origin : {"https://page.example", "http://127.0.0.1:8000", "null", ""}) {
    EXPECT_EQ(status("127.0.0.1:9", origin), 403) << origin;
  }
  for (const char* host : {"page.example:9", "127.0.0.1.page.example:9", ""}) {
    EXPECT_EQ(status(host, absl::StrCat("http://", host)), 403) << host;
  }
}

}  // namespace
}  // namespace temblor::osc
