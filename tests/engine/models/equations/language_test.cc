// What people type and paste, and what they are told of their mistakes.
#include <absl/strings/str_replace.h>

#include "tests/engine/models/equations/played_equations.h"

namespace temblor::equations {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string Refusal(string_view equations, string_view rest = "", Assets assets = {}) {
  const absl::Status status =
      test::TryScene(SceneText(equations, rest), {}, std::move(assets)).status();
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << status << " for " << equations << rest;
  return std::string(status.message());
}

std::string Repeated(string_view piece, int times) {
  std::string text;
  for (int k = 0; k < times; ++k)
    text += absl::StrReplaceAll(piece, {{"$", absl::StrCat(k)}, {"@", absl::StrCat(k + 1)}});
  return text;
}

TEST(LanguageTest, GivesEachExpressionItsValue) {
  for (const auto& [text, value] :
       std::initializer_list<std::pair<const char*, double>>{{"-x^2", -9},
                                                             {"2^3^2", 512},
                                                             {"2**-1", 0.5},
                                                             {"1 - 2 - 3", -4},
                                                             {"12/2/3", 2},
                                                             {"1 + 2*3 % 4", 3},
                                                             {"-7 % 3", 2},
                                                             {"not 0 and 0 or 1", 1},
                                                             {"not x < 2", 1},
                                                             {"1 + 1 == 2", 1},
                                                             {"min(4, x, 5)", 3},
                                                             {"clamp(x, 0, 2)", 2},
                                                             {"step(0) + step(4, x)", 1},
                                                             {"sign(-x)", -1},
                                                             {"round(-2.5)", -3},
                                                             {"if(x, 1, 0/0)", 1},
                                                             {".5e1 + 1.", 6},
                                                             {"n + i + x[n]", 5},
                                                             {"rate_hz*dt", 1},
                                                             {"(1 +\n 2)", 3},
                                                             {"1 +\n 2", 3},
                                                             {"1 # one\n - 2", -1},
                                                             {"−x² × 2", -18},
                                                             {"10⁻² ÷ 1e−2", 1},
                                                             {"σ·𝑥 ≥ 30", 1},
                                                             {"cos(π) ≠ 1", 1},
                                                             {"√(x + 1)", 2},
                                                             {"½*k/K", 0.125},
                                                             {"x\u00a0– 1,", 2},
                                                             {"x¹⁰", 59049},
                                                             {"β₁", 2.5},
                                                             {"g(2, x)", -1}}) {
    const Played played(
        absl::StrCat("x' = 0; g(x, y) = x - y\nr = ", text),
        "start = { x = 3 }\nparameters = { sigma = 10, k = 1, K = 4, beta1 = '5/2' }");
    EXPECT_EQ(played["r"], value) << text;
  }
}

TEST(LanguageTest, TakesDerivativesAsTheyAreWritten) {
  const double expected = Played("x'' = -x - x'/2", "start = { x = 1 }").Run(50)["x"];
  EXPECT_NEAR(expected, 0.99876, 1e-5);
  for (const char* text :
       {"x’’ = −x − x’/2", "x″ = -x - x′/2", "ẍ = -x - ẋ/2", "d²x/dt² = -x - dx/dt/2",
        "d^2x/dt^2 = -x - (dx/dt)/2", "d2x/dt2 = -x - x'/2", "x[i]'' = -x[i] - x[i]'/2",
        "dx/dt = v, dv/dt = -x - v/2", "d/dt x = θ\ndθ/dt = -x - x'/2",
        "dx/dt = dx; dx' = -x - dx/2"})
    EXPECT_EQ(Played(text, "start = { x = 1 }").Run(50)["x"], expected) << text;
  EXPECT_EQ(Played("r = dx/dt; x' = 5", "parameters = { dx = 2 }")["r"], 2000);
  EXPECT_EQ(Played("x' = 5; speed(a, dx) = dx/dt; r = speed(0, 1)")["r"], 1000);
  const auto in_parts =
      test::MakeScene(SceneText(""), {"it.equations=['r = dx/dt', \"x' = 5\", 'dx = 1']"});
  EXPECT_EQ(Played(in_parts)["r"], 1000);
}

TEST(LanguageTest, LeavesCommonNamesToTheUser) {
  Played played("n' = e + gamma; i = 2*n; I = sigma + a; noise = step(step); step = 1",
                "parameters = { e = 1, gamma = 2, sigma = 3, a = 4 }");
  played.Run(1000);
  EXPECT_NEAR(played["i"], 6, 1e-9);
  EXPECT_EQ(played["I"] + played["noise"], 8);
  EXPECT_EQ(Played("f(j) = sum(j*i); r = f(10)", "copies = 3")["r"], 60);
  EXPECT_EQ(Played("x' = 1\\nu' = 2\\n\\nu2 = u'")["u2"], 2) << "line breaks, and not LaTeX";
}

TEST(LanguageTest, PointsAtAMistakeInTheFile) {
  EXPECT_EQ(Refusal("x' = 1\n\tθ' = −sigam*x", "parameters = { sigma = 1 }"),
            "test.toml:7:8: equations: unknown name \"sigam\"; did you mean \"sigma\"?\n"
            "  θ' = −sigam*x\n"
            "        ^");
  EXPECT_THAT(Refusal("x' = 1 + \\\n   \\u03b8\\t+ oops", "parameters = { theta = 1 }"),
              HasSubstr("test.toml:7:14: "));
  EXPECT_THAT(Refusal("x' = 1", "voice = { kind = \"sine\", level = 'x', hz = '2*y' }"),
              HasSubstr("test.toml:8:47: hz: unknown name \"y\""));
  EXPECT_THAT(test::TryScene(absl::StrReplaceAll(SceneText("x' = 1\ny' = 2x"), {{"\n", "\r\n"}})),
              FailsWith("test.toml:7:7: "));
  EXPECT_THAT(test::TryScene(SceneText(""), {"it.equations=x' = q"}),
              FailsWith("  x' = q\n       ^"));
}

TEST(LanguageTest, ShowsTheMend) {
  for (const auto& [text, advice] : std::initializer_list<std::pair<const char*, const char*>>{
           {"y = 2x", "write 2*x"},
           {"y = 2 (x + 1)", "write 2*(...)"},
           {"y = x²k", "write x^2*k"},
           {"y = k(x + 1)", "write k*(...)"},
           {"y = kx", "write k*x"},
           {"y = ksin(x)", "write k*sin(...)"},
           {"y = sin x", "write sin(x)"},
           {"y = sin 2*x + 1", "write sin(2*x)"},
           {"y = sin²(x)", "write sin(...)^2"},
           {"y = x(t)", "without (t)"},
           {"y = e^x", "write exp(x)"},
           {"y = ln(x)", "write log(x)"},
           {"y = np.sin(x)", "write sin(...)"},
           {"y = tnah(x)", "did you mean \"tanh\""},
           {"y = X", "did you mean \"x\"? Letter case"},
           {"y = |x|", "write abs(x)"},
           {"y = 0,5", "decimal point: 0.5"},
           {"y = 1.000.5", "not a number"},
           {"y = 0 < x < 1", "do not chain"},
           {"y = if(x = 1, 2, 3)", "write =="},
           {"y = (x + 1\nz = 2", "6:5: equations: this ( is never closed"},
           {"y = x)", "closes nothing"},
           {"y = x +\nz = 2", "missing after \"+\""},
           {"y = atan2(x)", "takes 2 arguments, not 1"},
           {"y = x[0]", "count from 1"},
           {"y = x[4]", "copies = 3"},
           {"y = x[j]", "only within linked"},
           {"y = linked(x[j])", "needs links"},
           {"y = x''", "no such derivative"},
           {"y = z + 1; z = 2*y", "y -> z -> y"},
           {"y' = y'", "depends on itself"},
           {"f(a) = g(a); g(a) = f(a)", "cannot call itself"},
           {"f(a) = oops", "unknown name \"oops\""},
           {"x = 1", "goes into start"},
           {"x(0) = 1", "goes into start"},
           {"x[n+1] = x[n]", "next x = ..."},
           {"k' = 1", "k is a parameter already"},
           {"t = 1", "model's time"},
           {"n = 1", "number of copies"},
           {"when x > 1 then x = 0", "needs a name"},
           {"when hit: x > 1 then k = 0", "a parameter, not a state"},
           {"when hit: x > 1 then count = 0", "needs a value in start"},
           {"y = front-door", "write front_door"},
           {"y = front_dor", "did you mean \"front-door\""},
           {"y = it.xx[1]", "did you mean \"x\""},
           {"y = k[1 - x]", "to multiply, write k*(...)"},
           {"y = k[x]", "to multiply, write k*(...)"},
           {"y = x[k + 1]", "x[round(...)]"},
           {"y = x[x[i+1] - x]", "x[round(...)]"},
           {"y = x[t - 17]", "not a time"},
           {"y = x(t - 17)", "no delays"},
           {"y = it.t[2]", "with no index"},
           {"y = x²⁻¹", "x^(2-1)"},
           {"y = 1/2π", "write /(2*π)"},
           {"y = (x)(x)", "write (...)*(...)"},
           {"y = sin⁻¹(x)", "write asin(...)"},
           {"y = 1 000", "without spaces: 1000"},
           {"y = 220 Hz", "leave out the unit"},
           {"y = -\\nu*x", "6:6: equations: this looks like LaTeX"},
           {"y = 1\n  \\nu = 2", "LaTeX"},
           {"y = x/\\tau", "LaTeX"},
           {"y = \\sigma", "without LaTeX"},
           {"dy/dτ = 1", "written dx/dt"},
           {"when hit: x > 1 then x = 0; y = 5", "put a comma"},
           {"y = it.x", "write it.x[i]"},
           {"y = it.x[x]", "made of i, n, numbers and parameters"}}) {
    EXPECT_THAT(Refusal(absl::StrCat(text, "\nx' = 1"),
                        "copies = 3\nparameters = { k = 1 }\n[[sensor]]\nname = 'front-door'"),
                HasSubstr(advice))
        << text;
  }
  EXPECT_THAT(Refusal("next x = x[n] + x[n-1]"), HasSubstr("not a time"));
  EXPECT_THAT(Refusal("r = linked(j)", "parameters = { j = 1 }\nlinks = [[1, 1]]"),
              HasSubstr("another name"));
}

TEST(LanguageTest, WarnsOfLinesThatWillDoNothing) {
  const auto warnings = [](string_view equations) {
    return test::MakeScene(SceneText(equations, "start = { x = 7 }"))
        ->instruments[0]
        .model->warnings;
  };
  EXPECT_THAT(warnings("x' = 1; when lap: x > 6 then x = 0"),
              ElementsAre(HasSubstr("true at the start")));
  EXPECT_THAT(warnings("x' = 1; gain_db = -20"), ElementsAre(HasSubstr("move it out")));
  EXPECT_THAT(warnings("x' = hz; hz = 3; when lap: x > 8 then x = 0"), ElementsAre());
}

TEST(LanguageTest, RefusesBadKeysByName) {
  for (const auto& [rest, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"start = { xx = 1 }", "did you mean \"x\""},
           {"start = { x = 'log(-1)' }", "x would start infinite or not a number"},
           {"start = { x = 'x' }", "depends on itself"},
           {"parameters = { dt = 1 }", "has a key or an action by this name"},
           {"parameters = { 'a b' = 1 }", "cannot be a name"},
           {"parameters = { a = nan }", "must be a number"},
           {"parameters = { a = 'x' }", "only numbers fit"},
           {"parameters = { a = { value = 3, max = 2 } }", "to 2, not 3"},
           {"parameters = { a = { value = 3, mxa = 2 } }", "did you mean \"max\""},
           {"parameters = { a = [1, 2] }", "a value for each copy"},
           {"parameters = { a = 1 }\na = 2\nA = 3", "already given"},
           {"method = 'verlet'", "verlet is for positions"},
           {"links = [[0, 1]]", "they count from 1"},
           {"links = [1, 1]", "each link is a list"},
           {"voice = { hz = 1 }", "needs the key \"kind\""},
           {"voice = { kind = 'sin' }", "did you mean \"sine\""},
           {"voice = { kind = 'bell' }", "needs the key \"strike\""},
           {"voice = { kind = 'sine', decay_s = 1 }", "unknown key \"decay_s\""},
           {"voice = { kind = 'sine', partials = [2, 3] }", "a ratio and a level"},
           {"voice = { kind = 'sine', root_hz = 3 }", "without scale"},
           {"voice = { kind = 'sine', scale = [1] }", "above the root"},
           {"voice = { kind = 'sine', spread = 400 }", "from 0 to 360"},
           {"voice = { kind = 'sine', level = -12 }", "db(-12)"},
           {"voice = { kind = 'sine', level = '50' }", "from 0 to 1"},
           {"voice = { kind = 'sine', hz = '1e200*1e200*0' }", "not a number"},
           {"voice = { kind = 'sine', partials = [[2, '1e99']] }", "too large"},
           {"voice = { kind = 'sine', hz = 220*x }", "Put an expression in quotes"},
           {"start = { x' = 1 }", "with a prime or a Greek letter"},
           {"start = { θ = 1 }", "with a prime or a Greek letter"},
           {"links = \"a\nb\"", "several lines"},
           {"voice = { kind = 'sample', file = 'gone.wav' }", "gone.wav"}})
    EXPECT_THAT(Refusal("x' = 1", rest), testing::AllOf(HasSubstr("test.toml:"), HasSubstr(cause)));
  EXPECT_THAT(test::TryScene("[[instrument]]\nmodel = 'equations'"), FailsWith("temblor new"));
}

TEST(LanguageTest, RefusesWhatIsPastALimit) {
  EXPECT_THAT(Refusal("y = 1 #" + std::string(70000, ' ')), HasSubstr("64 KiB"));
  EXPECT_THAT(Refusal("y = " + Repeated("(", 101) + "1" + Repeated(")", 101)),
              HasSubstr("100 deep"));
  EXPECT_THAT(Refusal("y = " + Repeated("-", 30000) + "1"), HasSubstr("100 deep"));
  EXPECT_THAT(Refusal("y = 1" + Repeated("+t", 500)), HasSubstr("500 operations deep"));
  EXPECT_THAT(Refusal(Repeated("h$ = 1 + h@\n", 900) + "h900 = t"),
              HasSubstr("1000 operations deep"));
  EXPECT_THAT(Refusal(Repeated("h$ = 1\n", 1001)), HasSubstr("1000 names"));
  EXPECT_THAT(Refusal(Repeated("f@(a) = f$(a) + f$(2*a + $)\n", 60) + "f0(a) = a; y = f60(t)"),
              HasSubstr("100000 operations"));
  EXPECT_THAT(Refusal("x' = 1", "copies = 16385"), HasSubstr("1 to 16384"));
  EXPECT_THAT(Refusal("x' = sum(x[j])", "copies = 1001"), HasSubstr("every pair"));
  EXPECT_THAT(Refusal("x' = sum(sin(x[j] - x))", "copies = 1000\nrate_hz = 48000"),
              HasSubstr("100 is the limit"));
  EXPECT_THAT(
      Refusal(Repeated("f@(a) = f$(a) + f$(a + $.5)\n", 7) + "f0(a) = sin(a); y = sum(f7(i*j))",
              "copies = 1000"),
      HasSubstr("constants would take"));
  EXPECT_THAT(Refusal(Repeated("x$' = x$[i+$]\n", 490), "copies = 16384"), HasSubstr("256 MiB"));
  EXPECT_THAT(Refusal("", "copies = 257\nvoice = { kind = 'wave', signal = 't' }"),
              HasSubstr("257 waves"));
  EXPECT_EQ(Played("y = 1" + Repeated("+i", 498))["y"], 499);
}

Assets LinksFile(std::string text) {
  const auto bytes = std::make_shared<std::string>(std::move(text));
  return {{"l.csv",
           {.size = bytes->size(), .contents = std::make_shared<AssetContents>(bytes, *bytes)}}};
}

TEST(LanguageTest, ReadsLinksAsTheyAreSaved) {
  constexpr char kRest[] = "copies = 3\nlinks = 'l.csv'";
  for (const char* text :
       {"1,2\n3,1,0.5", "from,to,weight\r\n1,2,1\r\n\r\n3,1,0.5\r\n", "1;2;1\n3;1;0,5",
        "1 2\n3  1 0.5 # c", "My web\nA\tB\tWeights\n1\t2\t\n3\t1\t0.5",
        "Weight,Source,Target,Type\n1,1,2,x\n\"0,5\",3,1,y",
        ",from,to,w\n0,1,2,1\n,from,to,w\n1,3,1,.5"}) {
    EXPECT_THAT(Played("r = linked(j)", kRest, LinksFile(text)).All("r"), ElementsAre(3.5, 1, 0.5))
        << text;
  }
  for (const auto& [text, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"1,2\n2,4", "line 2: there is no copy 4"},
           {"1,2\nann,bob", "line 2: \"ann\" is not a number"},
           {"1,x\n1,2", "line 1: "},
           {"1,2,0,5", "4 numbers"},
           {"id,from,to\n1,2,3", "which columns"},
           {"id,node1,node2\n1,2,3", "which columns"},
           {"1,2,\"1,500\"", "could mean two things"},
           {"1;2;1.200\n1;3;0,5", "\"1.200\" could mean two things"},
           {"1,2,#DIV/0!", "\"#DIV/0!\" is not a number"},
           {"l,2\n2,3", "line 1: "},
           {"from,to\n", "no row"}})
    EXPECT_THAT(Refusal("r = linked(j)", kRest, LinksFile(text)), HasSubstr(cause));
  EXPECT_THAT(test::MakeScene(SceneText("", "copies = 2\nlinks = [[1, 2], [2, 1]]"))
                  ->instruments[0]
                  .model->warnings,
              ElementsAre(HasSubstr("linked more than once")));
}

}  // namespace
}  // namespace temblor::equations
