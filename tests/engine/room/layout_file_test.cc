#include "engine/room/files/layout_file.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include "tests/support/checks.h"

namespace temblor::test {
namespace {

using ::testing::HasSubstr;

// "1: 0 2 0; 3: 1 0 0 sub", to a tenth of a millimetre. Or else the error.
std::string SpeakersIn(string_view text, std::optional<Azimuth> azimuth = {}) {
  const absl::StatusOr<LayoutFile> file = ReadLayoutFile("hall", text, azimuth);
  if (!file.ok()) return std::string(file.status().message());
  const auto tidy = [](double number) { return std::round(number * 1e4) / 1e4 + 0.0; };
  return absl::StrJoin(file->speakers, "; ", [&](std::string* out, const Speaker& speaker) {
    const Point& at = speaker.position;
    absl::StrAppendFormat(out, "%d: %g %g %g", speaker.output, tidy(at.x), tidy(at.y), tidy(at.z));
    if (!speaker.panned()) *out += speaker.subwoofer() ? " sub" : " direct";
    if (speaker.gain_db != 0) absl::StrAppend(out, " ", tidy(speaker.gain_db), " dB");
    if (speaker.delay_ms != 0) absl::StrAppend(out, " ", tidy(speaker.delay_ms), " ms");
  });
}

std::string NotesOn(string_view text, std::optional<Azimuth> azimuth = {}) {
  return absl::StrJoin(Must(ReadLayoutFile("hall", text, azimuth)).notes, "\n");
}

void ExpectRefusals(std::initializer_list<std::pair<std::string, std::string>> cases) {
  for (const auto& [text, cause] : cases) {
    const absl::Status status = ReadLayoutFile("hall", text, {}).status();
    EXPECT_TRUE(absl::IsInvalidArgument(status)) << text.substr(0, 300);
    EXPECT_THAT(std::string(status.message()),
                testing::AllOf(testing::StartsWith("hall: "), HasSubstr(cause)));
  }
}

std::string Repeated(string_view text, int times) {
  return absl::StrJoin(std::vector<string_view>(times, text), "");
}

std::string Gris3File(string_view speakers) {
  return absl::StrCat("<SPEAKER_SETUP VERSION='3.2'>\n", speakers, "</SPEAKER_SETUP>");
}

std::string Gris4File(string_view groups) {
  return absl::StrCat("<SPEAKER_SETUP SPEAKER_SETUP_VERSION='4.0.0'>\n",
                      "<SPEAKER_GROUP CARTESIAN_POSITION='(0, 0, 0)'>\n", groups,
                      "</SPEAKER_GROUP></SPEAKER_SETUP>");
}

std::string SsrFile(string_view setup) {
  return absl::StrCat("<asdf><header/><reproduction_setup>\n", setup,
                      "</reproduction_setup></asdf>");
}

std::string IemFile(string_view speakers) {
  return absl::StrCat(R"({"LoudspeakerLayout": {"Loudspeakers": [)", speakers, "]}}");
}

TEST(LayoutFileTest, LegacySpatGrisGoesByItsAnglesAndPatches) {
  const std::string speakers = R"(<Ring>
    <Speaker PositionX="9" PositionY="9" PositionZ="9" Azimuth="90" Zenith="0" Radius="2"
             LayoutIndex="1" OutputPatch="7" Gain="-3" HighPassCutoff="80"/>
    <Speaker Azimuth="270" Zenith="30" Radius="2" LayoutIndex="2" OutputPatch="2"/></Ring><Ring>
    <Speaker Azimuth="180" Zenith="0" Radius="1" OutputPatch="9" DirectOut="1"/>
    </Ring><triplet id1="1"/></SpeakerSetup>)";
  const std::string dome = "<SpeakerSetup>" + speakers;
  EXPECT_EQ(SpeakersIn(dome), "2: -1.7321 0 1; 7: 2 0 0 -3 dB; 9: 0 -1 0 direct");
  EXPECT_EQ(Must(ReadLayoutFile("", dome, {})).format, "SpatGRIS legacy");
  EXPECT_THAT(NotesOn(dome), HasSubstr("Output 7: the high-pass filter is ignored"));
  EXPECT_THAT(SpeakersIn("<SpeakerSetup SpatMode='1'>" + speakers), HasSubstr("2: -2 0 0.3333;"));
}

TEST(LayoutFileTest, SpatGris3HasTheOutputInTheElementsName) {
  const std::string text = Gris3File(R"(
    <SPEAKER_12 STATE="muted" GAIN="1.5"><POSITION X="-1" Y="2" Z="5e-1"/></SPEAKER_12>
    <SPEAKER_4 DIRECT_OUT_ONLY="1"><POSITION X="0" Y="0" Z="0"/><HIGHPASS FREQ="90"/></SPEAKER_4>)");
  EXPECT_EQ(SpeakersIn(text), "4: 0 0 0 direct; 12: -1 2 0.5 1.5 dB");
  for (const char* note : {"no unit", "Output 4: direct out only", "subwoofer_outputs",
                           "Output 12: the state \"muted\" is ignored", "Output 4: the high-pass"})
    EXPECT_THAT(NotesOn(text), HasSubstr(note));
}

TEST(LayoutFileTest, SpatGris4AddsTheGroupsPosition) {
  const std::string text = Gris4File(R"xml(
    <SPEAKER_GROUP CARTESIAN_POSITION="(1, 2, 3)" YAW="0.0">
      <SPEAKER SPEAKER_PATCH_ID="5" CARTESIAN_POSITION="(0.5, -0.25, 0)" HIGHPASS_FREQ="60"/>
    </SPEAKER_GROUP>
    <SPEAKER SPEAKER_PATCH_ID="1" CARTESIAN_POSITION="(0, 1, 0)" IO_STATE="solo"/>)xml");
  EXPECT_EQ(SpeakersIn(text), "1: 0 1 0; 5: 1.5 1.75 3");
  EXPECT_THAT(NotesOn(text), HasSubstr("Output 5: the high-pass"));
  EXPECT_THAT(NotesOn(text), HasSubstr("Output 1: the state \"solo\""));
}

TEST(LayoutFileTest, WrongSpatGrisFilesAreRefusedWithTheirLine) {
  const auto one = [](string_view attributes, string_view position = "X='1' Y='0' Z='0'") {
    return absl::StrCat("<SPEAKER_1 ", attributes, "><POSITION ", position, "/></SPEAKER_1>\n");
  };
  ExpectRefusals({
      {Gris3File(""), "the layout has no speakers"},
      {Gris3File(one("DIRECT_OUT_ONLY='1'")), "no speakers but subwoofers and direct outputs"},
      {Gris3File(one("") + one("")),
       "line 3: two speakers are on output 1; the other is at line 2"},
      {Gris3File(one("", "X='0' Y='0' Z='0'")),
       "line 2: the speaker on output 1 is at the listener"},
      {Gris3File(one("", "X='1' Y='0'")), "line 2: <POSITION> has no Z"},
      {Gris3File(one("", "X='1,5' Y='0' Z='0'")), "X=\"1,5\", which is not a number"},
      {Gris3File(one("", "X='nan' Y='0' Z='0'")), "not a number"},
      {Gris3File(one("", "X='1e300' Y='0' Z='0'")), "more than 1000 m away"},
      {Gris3File(one("GAIN='13'")), "a gain of 13 dB is more than 12 dB"},
      {Gris3File(one("DIRECT_OUT_ONLY='perhaps'")), "neither 0 nor 1"},
      {Gris3File("<SPEAKER_1/>"), "<SPEAKER_1> has no <POSITION>"},
      {Gris3File("<SPEAKER_A/>"), "has no output's number"},
      {Gris4File("<SPEAKER_GROUP SPEAKER_GROUP_NAME='Left' PITCH='10'/>"),
       "line 3: <SPEAKER_GROUP> \"Left\" is rotated"},
      {Gris4File("<SPEAKER_GROUP CARTESIAN_POSITION='(1,0,0)'><SPEAKER_GROUP/></SPEAKER_GROUP>"),
       "in a group that has been moved"},
      {Gris4File("<SPEAKER CARTESIAN_POSITION='(1, 0, 0)'/>"), "has no SPEAKER_PATCH_ID"},
      {Gris4File("<SPEAKER SPEAKER_PATCH_ID='1' CARTESIAN_POSITION='(1,5, 0, 0)'/>"),
       "not three numbers"},
      {Gris4File("<SPEAKER SPEAKER_PATCH_ID='257' CARTESIAN_POSITION='(1, 0, 0)'/>"),
       "output 257 is not a whole number from 1 to 256"},
      {"<SpeakerSetup><Ring><Speaker OutputPatch='1' Azimuth='0'/></Ring></SpeakerSetup>",
       "<Speaker> has no Zenith"},
  });
}

TEST(LayoutFileTest, XmlIsReadWithoutEntitiesAndWithinLimits) {
  std::string attributes;
  for (int i = 0; i < 65; ++i) absl::StrAppend(&attributes, " a", i, "=''");
  ExpectRefusals({
      {"<!DOCTYPE asdf [<!ENTITY a '1'>]><asdf/>", "line 1: a layout may have no DOCTYPE"},
      {"<!DOCTYPE asdf SYSTEM 'other.dtd'><asdf/>", "no DOCTYPE"},
      {"<asdf>&a;</asdf>", "undefined entity"},
      {Repeated("<a>", 32) + "<a/>", "nested more than 32 deep"},
      {"<a>" + Repeated("<b/>", 10'000), "more than 10000 elements"},
      {"<a" + attributes + "/>", "more than 64 attributes"},
      {"<" + Repeated("a", 101) + "/>", "longer than 100 bytes"},
      {"<a>" + std::string(kMaxLayoutBytes, ' '), "4 MiB at most"},
      {"\n\n<asdf>\n<header>", "line 4: <header> is never closed"},
      {"<asdf>\n</other>", "line 2: this is not valid XML: mismatched tag"},
      {"<SPAT_GRIS_PROJECT_DATA/>", "holds no layout"},
      {" \n", "the file is empty"},
      {std::string("PK\3\4\0", 5), "this is not text"},
  });
}

TEST(LayoutFileTest, DecodedXmlMayStillDeclareItsOldEncoding) {
  const std::string setup = SsrFile("<loudspeaker name='é'><position x='1' y='0'/></loudspeaker>");
  for (const char* encoding : {"UTF-16", "windows-1252"}) {
    EXPECT_EQ(SpeakersIn(absl::StrCat("\n<?xml version='1.0' encoding='", encoding, "'?>", setup)),
              "1: 0 1 0");
  }
}

TEST(LayoutFileTest, SsrHasXInFrontAndYAtTheLeft) {
  EXPECT_EQ(SpeakersIn(SsrFile(R"(
    <loudspeaker weight="0.5" delay="0.004">
      <position x="2" y="+1"/><orientation azimuth="-150"/></loudspeaker>
    <skip/><skip number="2"/>
    <loudspeaker model="subwoofer"><position x="0" y="0"/></loudspeaker>)")),
            "1: -1 2 0 -6.0206 dB 4 ms; 5: 0 0 0 sub");
}

TEST(LayoutFileTest, SsrArraysAreLaidOut) {
  const auto array = [](string_view kind, int number, string_view rest) {
    return SpeakersIn(SsrFile(absl::StrCat("<", kind, "_array number='", number,
                                           "'><first><position x='2' y='0'/></first>", rest, "</",
                                           kind, "_array>")));
  };
  EXPECT_EQ(array("linear", 3, "<second><position x='2' y='1'/></second>"),
            "1: 0 2 0; 2: -1 2 0; 3: -2 2 0");
  EXPECT_EQ(array("linear", 3, "<last><position x='2' y='1'/></last>"),
            "1: 0 2 0; 2: -0.5 2 0; 3: -1 2 0");
  EXPECT_EQ(array("circular", 4, ""), "1: 0 2 0; 2: -2 0 0; 3: 0 -2 0; 4: 2 0 0");
  EXPECT_EQ(array("circular", 3, "<second><angle azimuth='-90'/></second>"),
            "1: 0 2 0; 2: 2 0 0; 3: 0 -2 0");
  EXPECT_EQ(array("circular", 3,
                  "<center><position x='2' y='-1'/></center><last><angle azimuth='180'/></last>"),
            "1: 0 2 0; 2: 1 1 0; 3: 2 2 0");
  EXPECT_THAT(array("linear", 3, ""), HasSubstr("has neither <second> nor <last>"));
  EXPECT_THAT(array("circular", 3, "<second/><last/>"), HasSubstr("has both"));
  EXPECT_THAT(array("circular", 3, "<last/>"), HasSubstr("<last> has no <angle>"));
  EXPECT_THAT(array("circular", 2'000'000'000, ""), HasSubstr("from 2 to 256"));
}

TEST(LayoutFileTest, WrongSsrFilesAreRefused) {
  const auto one = [](string_view attributes) {
    return absl::StrCat("<loudspeaker ", attributes, "><position x='1' y='0'/></loudspeaker>");
  };
  ExpectRefusals({
      {"<asdf><scene_setup/></asdf>", "no <reproduction_setup>"},
      {SsrFile("<loudspeeker/>"), "line 2: <loudspeeker> is none of"},
      {SsrFile("<loudspeaker><position x='1'/></loudspeaker>"), "<position> has no y"},
      {SsrFile("<loudspeaker><position/><position/></loudspeaker>"), "more than one <position>"},
      {SsrFile(one("model='sub'")), "neither normal nor subwoofer"},
      {SsrFile(one("delay='5'")), "a delay of 5000 ms is not from 0 to 300 ms"},
      {SsrFile(one("weight='-3'")), "factors, not decibels"},
      {SsrFile("<skip number='256'/>" + one("")), "output 257"},
  });
  EXPECT_EQ(SpeakersIn(SsrFile(one("weight='0'"))), "1: 0 1 0 -80 dB");
  EXPECT_THAT(NotesOn(SsrFile(one("weight='0'"))), HasSubstr("taken as the lowest"));
  EXPECT_THAT(NotesOn(SsrFile(one("wieght='2'"))), HasSubstr("\"wieght\" is not known"));
}

TEST(LayoutFileTest, IemRunsAnticlockwiseAndLeavesOutImaginarySpeakers) {
  const std::string text = IemFile(R"(
    {"Azimuth": 90, "Elevation": 30, "Radius": 2, "IsImaginary": false, "Channel": 3, "Gain": 2},
    {"Azimuth": 0, "Elevation": -90, "Radius": 1, "IsImaginary": true, "Channel": 3, "Gain": 0},
    {"Azimuth": -450, "Elevation": 0, "Radius": 1.5, "Channel": 1})");
  EXPECT_EQ(SpeakersIn(text), "1: 1.5 0 0; 3: -1.7321 0 1");
  EXPECT_THAT(NotesOn(text), HasSubstr("1 imaginary speaker is left out."));
  EXPECT_THAT(NotesOn(text), HasSubstr("Output 3: Gain is ignored"));
  EXPECT_EQ(SpeakersIn(text, Azimuth::kClockwise), SpeakersIn(text));
  EXPECT_THAT(NotesOn(text, Azimuth::kClockwise), HasSubstr("azimuth setting is not used"));
  EXPECT_EQ(SpeakersIn(R"({"GenericLayout": {"Elements":
    [{"Azimuth": 0, "Elevation": 0, "Radius": 1, "Channel": 1}]}})"),
            "1: 0 1 0");
}

TEST(LayoutFileTest, WrongIemFilesAreRefused) {
  const std::string good = R"({"Azimuth": 0, "Elevation": 0, "Radius": 1, "Channel": 1})";
  ExpectRefusals({
      {R"({"Decoder": {"Matrix": [[1]]}})", "holds no layout"},
      {"[1, 2]", "holds no layout"},
      {R"({"LoudspeakerLayout": {"Loudspeakers": 4}})", "not a list"},
      {IemFile(""), "has no speakers"},
      {IemFile(good + "," + good), "loudspeaker 2 of the list: two speakers are on output 1"},
      {IemFile(good + R"(, {"Channel": 2, "Azimuth": 0})"), "2 of the list has no Elevation"},
      {IemFile("7"), "1 of the list has no Channel"},
      {IemFile(R"({"Channel": null})"), "its Channel is not a number"},
      {IemFile(R"({"IsImaginary": "true"})"), "neither true nor false"},
      {IemFile(R"({"Channel": 1, "Channel": 2})"), "the key \"Channel\" is given twice"},
      {IemFile(good + ",\n"), "line 2: this is not valid JSON"},
      {"{\n  \"a\": NaN\n}", "line 2: this is not valid JSON: \"\"a\": NaN\""},
      {"{\"a\": 1e999}", "too large"},
      {"{\"a\": [", "cut short"},
      {Repeated("[", 33), "nested more than 32 deep"},
  });
}

TEST(LayoutFileTest, ATableReadsAlikeHoweverItWasSaved) {
  for (const char* text : {
           "output,x,y,z\n3,-1.5,2,0\n1,1.5,2,0.25\n",
           "\ufeffsep=;\r\nChannel;X;Y;Z;\r\n3;−1,5;2;0;\r\n;;;;\r\n1;1,5;2;0,25;",
           "Speaker No.\tPosX\tPosY\tPosZ\n3\t-1,5\t2\t0\n1\t1,5\t2\t0,25",
           "id,x,y,z,notes\n3,\"-1,5\",2,0,\"a \"\"big\"\",\nbox\"\n1,\"1,5\",2,.25,8\" cone\n",
           "z (cm),y [mm],x_m,Output\n0,2000,-1.5,3\n25,2000,1.5,1\n",
           "\"x\n(cm)\",y in cm,z/cm,out\n-150,200,0,3\n150,200,25,1\n",
           "out,x,y,z\n,cm,cm,[cm]\n3,-150,200,0\n1,150,200,25\n",
           "ch,x,y,z\n3,-150 cm,2m,0\n1,1.5,2,250 mm # High.\n",
           "Speakers by angle\n\n# x,y,z are metres\n#,x,y,z\n3,-1.5,2,0\n# Right\n1,1.5,2,0.25\n",
           "Hall\n# x,y\nid,x,y,z\n3,-1.5,2,0\nid,x,y,z\n1,1.5,2,0.25\n",
           "# id x y z\n 3  -1.5 2 0\n 1   1.5 2 2.5e-1\n",
           "id,x_right,y_front,z_up\n-,-,-,-\n3,-1.5,2,0\n1,1.5,2,0.25\n",
           "speaker,output,x,y,z\n1,3,-1.5,2,0\n2,1,1.5,2,0.25\n",
           "#,speaker,output,x,y,z\n1,L,3,-1.5,2,0\n2,R,1,1.5,2,0.25\n",
       })
    EXPECT_EQ(SpeakersIn(text), "1: 1.5 2 0.25; 3: -1.5 2 0") << text;
}

TEST(LayoutFileTest, AnAzimuthColumnNeedsItsDirection) {
  const std::string text = "azimuth [deg],elev,dist\n90°,30,2\n";
  EXPECT_EQ(SpeakersIn(text, Azimuth::kClockwise), "1: 1.7321 0 1");
  EXPECT_EQ(SpeakersIn(text, Azimuth::kAnticlockwise), "1: -1.7321 0 1");
  EXPECT_THAT(SpeakersIn(text), HasSubstr("azimuth = \"clockwise\" or \"anticlockwise\""));
  EXPECT_THAT(SpeakersIn(text), HasSubstr("--azimuth"));
  EXPECT_THAT(SpeakersIn("azimuth angle\n90"), HasSubstr("--azimuth"));
  EXPECT_EQ(SpeakersIn("angle\n90"), "1: 1 0 0");
  EXPECT_EQ(SpeakersIn("Angle (counter-clockwise)\n90"), "1: -1 0 0");
  EXPECT_EQ(SpeakersIn("angle (rad),distance (ft)\n3.14159265,10"), "1: 0 -3.048 0");
  EXPECT_THAT(SpeakersIn("angle\n90", Azimuth::kAnticlockwise), HasSubstr("against the azimuth"));
}

TEST(LayoutFileTest, ATableHasSubwoofersAndTrims) {
  EXPECT_EQ(SpeakersIn("x,y,Sub,Gain (dB),delay_ms\n1,2,no,-3,1.5\n,,TRUE\n1,1,x\n0,1"),
            "1: 1 2 0 -3 dB 1.5 ms; 2: 0 0 0 sub; 3: 1 1 0 sub; 4: 0 1 0");
  EXPECT_EQ(SpeakersIn("speaker,type,angle\nL,full,-90\nB,LFE,0"), "1: -1 0 0; 2: 0 1 0 sub");
}

TEST(LayoutFileTest, WhatATableLeavesOpenIsNoted) {
  const std::string notes = NotesOn("In feet\nname,angle,maker\nL,0,A\n#R,30,A\nSub,9,B\n");
  for (const char* note :
       {"\"In feet\" comes before the header", "Line 4 starts with #", "\"maker\" is ignored",
        "numbered from 1", "height of the ears", "1 m away", "Output 2: panned, despite the name"})
    EXPECT_THAT(notes, HasSubstr(note));
  EXPECT_THAT(NotesOn("angle,maker\n0,\"\n90,\"\n"), HasSubstr("line 2 takes in the next line"));
}

TEST(LayoutFileTest, ATableIsRefusedRatherThanGuessed) {
  ExpectRefusals({
      {"1,2,3\n4,5,6\n", "no header such as x,y,z"},
      {"// A note\n{\n\"Azimuth\": 45,\n", "this is no layout from SpatGRIS"},
      {"x,y,z\n", "has no speakers"},
      {"x,y,z\n1,2,3\n1,,3\n", "line 3: a number is missing in the column \"y\""},
      {"x,y,z\n1,2\n", "a number is missing in the column \"z\""},
      {"out,x,y\n,1,2\n", "a number is missing in the column \"out\""},
      {"x,y\n#REF!,2\n", "line 2: \"#REF!\" in the column \"x\" is not a number"},
      {"x,y\n0x10,2\n", "is not a number"},
      {"x,y\n1,5,2,5\n", "a decimal comma needs quotes"},
      {"x y z\n1 2\n", "this row has 2 cells"},
      {"x,y,note\n1,2,\"open\n3,4\n", "line 2: a quote is never closed"},
      {"x (mm);y (mm)\n1.500;20\n", "could mean two things"},
      {"x (cm),y (cm)\n1 m,20\n", "another unit"},
      {"x,y,z (cm)\n1,2,3\n", "has a unit, so give"},
      {"x (yards),y (yards)\n1,2\n", "\"yards\" is not understood"},
      {"x,y,X\n1,2,3\n", "mean the same"},
      {"x,y,height\n1,2,3\n", "where the column \"height\" is measured from"},
      {"angle,zenith\n1,2\n", "\"zenith\""},
      {"angle,elevaton\n1,2\n", "did you mean elevation?"},
      {"angle,z\n1,2\n", "z goes with x and y"},
      {"x,y,elevation\n1,2,3\n", "elevation goes with an angle"},
      {"x,y,angle\n0,1,0\n1,0,0\n", "line 3: the angles disagree"},
      {"angle,elevation\n0,120\n", "not from -90 to 90"},
      {"angle,distance\n0,-1\n", "negative"},
      {"angle\n3000\n", "more than two turns"},
      {"angle,gain\n0,0.5\n", "head it gain_db"},
      {"angle,sub\n0,2\n", "neither yes nor no"},
      {"id,angle\n0,0\n", "output 0 is not a whole number from 1"},
      {"id,angle\n1.5,0\n", "output 1.5"},
      {"id,angle\n1,0\nL,0\n", "\"L\" in the column \"id\""},
      {"id,angle\n4,0\n\n4,9\n", "line 4: two speakers are on output 4; the other is at line 2"},
      {"x,y\n0,0\n", "line 2: the speaker on output 1 is at the listener"},
      {"angle\n" + Repeated("0\n", 257), "line 258: output 257"},
      {"angle\n0\n1" + Repeated(",", 40'000), "line 3: a row of a table may have 32 KiB"},
      {"angle\n" + Repeated("\n", 10'000), "10000 lines"},
  });
}

TEST(LayoutFileTest, AnAngleGivesTheSameBitsAsInAScene) {
  const Point expected = Point::At(-37.3, 12.1, 3.7);
  for (const std::string& text :
       {std::string("angle;elevation;distance\n-37,3;12,1;3,7"),
        IemFile(R"({"Azimuth": 37.3, "Elevation": 12.1, "Radius": 3.7, "Channel": 1})")})
    EXPECT_EQ(Must(ReadLayoutFile("", text, {})).speakers[0].position, expected);
}

}  // namespace
}  // namespace temblor::test
