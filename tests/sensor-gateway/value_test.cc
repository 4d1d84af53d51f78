#include "base/osc_message.h"
#include "sensor-gateway/transports/line_splitter.h"
#include "tests/sensor-gateway/heard.h"
#include "tests/sensor-gateway/live_sensors.h"

namespace temblor::gateway {
namespace {

const Origin kOnTopic{Origin::Via::kMqtt, "t"};

Origin OnPortOf(std::vector<std::string> sensors) {
  return {Origin::Via::kSerial, "/dev/ttyACM0", std::move(sensors)};
}

void ExpectAll(const std::vector<SensorConfig>& sensors, const Origin& origin,
               std::initializer_list<std::pair<const char*, const char*>> cases) {
  for (const auto& [message, expected] : cases) {
    if (expected[0] == '!') {
      EXPECT_THAT(Heard(message, sensors, origin), OnlyRefused(expected + 1)) << message;
    } else {
      EXPECT_EQ(Heard(message, sensors, origin), expected) << message;
    }
  }
}

TEST(Value, IsAnyNumber) {
  ExpectAll(SensorsOf({ValueKeys("air", "unit = '°C', range = [0, 10], topic = 't'")}), kOnTopic,
            {{"-5", "air=-5"},
             {"0", "air=0"},
             {"-0.0", "air=0"},
             {"-1", "air=-1"},
             {"+20.5\r\n", "air=20.5"},
             {"−5", "air=-5"},
             {"-.5", "air=-0.5"},
             {"1e3", "air=1000"},
             {"21,5", "air=21.5"},
             {"\"21.5\"", "air=21.5"},
             {"air -5", "air=-5"},
             {"AIR=-5", "air=-5"},
             {"air: -5 °C", "air=-5"},
             {">air:-5", "air=-5"},
             {"value=3", "air=3"},
             {"air 1; air 2", "air=1 air=2"},
             {R"({"air": "-5"})", "air=-5"},
             {R"({"value": 0})", "air=0"}});
}

TEST(Value, HasGaps) {
  const auto sensors = SensorsOf({ValueKeys("air", "topic = 't'")});
  for (const char* gap :
       {"nan", "-nan", "NaN", "None", "null", "unavailable", "unknown", "", "air: unavailable",
        "air nan", "air: --", "air: nan °C", R"({"air": null})", R"({"air": "unknown"})"}) {
    EXPECT_EQ(Heard(gap, sensors, kOnTopic), "air=none") << gap;
  }
}

TEST(Value, IsRefusedRatherThanGuessed) {
  ExpectAll(SensorsOf({ValueKeys("air", "topic = 't'")}), kOnTopic,
            {{"1,234", "!thousands"},
             {"15,95", "!field"},
             {"1 234", "!field"},
             {"1.234,5", "!field"},
             {"12:30", "!a time"},
             {"[5,6]", "!field"},
             {"2026-01-05", "!"},
             {"192.168.1.5", "!"},
             {"- 5", "!minus"},
             {"air - 5", "!minus"},
             {"0x1F", "!unit"},
             {"5k", "!unit"},
             {"1e13", "!within"},
             {"1e999", "!not a number"},
             {"<5", "!stray"},
             {"air > 5", "!bound"},
             {"ON", "!kind to \"switch\""},
             {"air: ERR 5", "!"},
             {"air: 85 C failed", "!error"},
             {"Humidity: 45", "!label to \"Humidity\""},
             {"Low air: 3", "!label to \"Low air\""},
             {"air limit: 30", "!label to \"air limit\""},
             {"air: 5 ft 3 in", "!several"},
             {"air: 1 air: 2", "!several"},
             {R"({"air": true})", "!kind"},
             {R"({"air": "2026-01-05"})", "!"},
             {R"({"a": {"b": 1}})", "!set it to \"a.b\""}});
}

TEST(Value, IsConvertedToItsUnitOrRefused) {
  ExpectAll(SensorsOf({ValueKeys("air", "unit = '°C', topic = 't'")}), kOnTopic,
            {{"68F", "air=20"},
             {"68 °F", "air=20"},
             {"68 *F", "air=20"},
             {"68 deg F", "air=20"},
             {"68 degrees Fahrenheit", "air=20"},
             {"air (F): 68", "air=20"},
             {"air [°F] = 68", "air=20"},
             {"273.15 K", "air=0"},
             {"20 C", "air=20"},
             {"-5°", "air=-5"},
             {"21.5\xB0"
              "C",
              "air=21.5"},
             {R"({"power": 3, "state": "ON"})", "!set it to \"power\""},
             {"air=68 unit=F", "air=20"},
             {"air: 68, F", "!part of its unit"},
             {"air: 68.5°F 20.3°C", "air=20.3"},
             {"45 %", "!does not convert"},
             {"20 apples", "!does not convert"},
             {"air (C): 68 F", "!two units"},
             {R"({"air": 68, "unit": "F"})", "air=20"},
             {R"({"air": 68, "rssi": -60, "unit": "F"})", "air=20"},
             {R"({"air": 20, "wet": 45, "unit": "%"})", "air=20"},
             {R"({"value": 45, "id": 7, "unit": "%"})", "!does not convert"}});
  ExpectAll(SensorsOf({ValueKeys("p", "unit = 'W'")}), kFromUdp,
            {{"2 kW", "p=2000"},
             {"2 mW", "p=0.002"},
             {"2 MW", "p=2e+06"},
             {"2 kWh", "!does not convert"},
             {"2 W/m²", "!does not convert"}});
  EXPECT_EQ(Heard("12 bees/min", SensorsOf({ValueKeys("hive", "unit = 'bees/min'")})), "hive=12");
}

TEST(Value, MayHaveItsUnitInItsKeyOrInFront) {
  const auto heard = [](const char* key) {
    return Heard(
        absl::StrCat("{\"", key, "\": 68}"),
        SensorsOf({ValueKeys("air", absl::StrCat("unit = '°C', json_path = '", key, "'"))}));
  };
  EXPECT_EQ(heard("temp_f"), "air=20");
  EXPECT_EQ(heard("probe_f"), "air=68");
  EXPECT_EQ(Heard(R"({"level_in": 100})",
                  SensorsOf({ValueKeys("tank", "unit = 'cm', json_path = 'level_in'")})),
            "tank=100");
  ExpectAll(SensorsOf({ValueKeys("price", "unit = '$'")}), kFromUdp,
            {{"$12.50", "price=12.5"}, {"price: $12.50", "price=12.5"}, {"€12", "!"}});
}

TEST(Value, IsReadByItsNameFromAnothersBoardButNotFromItsTopic) {
  const auto sensors = SensorsOf({ValueKeys("air", "topic = 't'"), SwitchKeys("hall"),
                                  ValueKeys("wet", "json_path = 'humidity'")});
  const char* message = R"({"air": 2, "hall": "on", "humidity": 40})";
  EXPECT_EQ(Heard(message, sensors, OnPortOf({"air"})), "air=2 hall=1");
  EXPECT_EQ(Heard(message, sensors, kOnTopic), "air=2");
}

TEST(Value, IsPickedByLabel) {
  const auto sensors =
      SensorsOf({ValueKeys("air", "label = 'Temperature', unit = 'C'"),
                 ValueKeys("wet", "label = 'Humidity'"), ValueKeys("co2"), SwitchKeys("fan")});
  for (const Origin& origin : {kFromUdp, OnPortOf({"air", "wet", "co2", "fan"})}) {
    ExpectAll(sensors, origin,
              {{"Humidity: 45.00%  Temperature: -2.50°C 27.50°F  Heat index: 3°C 37°F",
                "air=-2.5 wet=45"},
               {"CO2: 412 ppm Temperature: 21 C", "air=21 co2=412"},
               {"Humidity (%): 45", "wet=45"},
               {"Humidity: nan%  Temperature: 21", "air=21 wet=none"},
               {"fan ON co2 412", "co2=412 fan=1"},
               {"Fan: off, Temperature: 0", "air=0 fan=0"},
               {"air 7", "air=7"},
               {"Pressure: 1013", "!only \"Pressure\""},
               {"21.5", "!"}});
  }
}

TEST(Value, IsPickedByField) {
  const auto sensors = SensorsOf(
      {ValueKeys("x", "field = 1"), SwitchKeys("b", "field = 2"), ValueKeys("z", "field = 3")});
  for (const Origin& origin : {kFromUdp, OnPortOf({"x", "b", "z"})}) {
    ExpectAll(sensors, origin,
              {{"-1,0,3.5", "x=-1 b=0 z=3.5"},
               {"0\tON\t-2", "x=0 b=1 z=-2"},
               {"4 off -2", "x=4 b=0 z=-2"},
               {"1,5;true;2", "x=1.5 b=1 z=2"},
               {",1,nan", "x=none b=1 z=none"},
               {"z 9", "z=9"}});
  }
}

TEST(Value, CountsADateWithItsTimeAsOneField) {
  const auto sensors = SensorsOf({ValueKeys("air", "field = 2")});
  for (const char* line :
       {"2026-01-05,-5", "2026-01-05T12:30:01.5Z,-5", "2026-01-05T12:30:01+01:00;-5",
        "2026-01-05 12:30:01 -5", "5.1.2026 12:30;-5,0", "01/05/2026,-5,7", "12:30:01\t-5",
        "12:30,-5", "1/-5/7"}) {
    EXPECT_EQ(Heard(line, sensors), "air=-5") << line;
  }
  EXPECT_EQ(Heard("12:30:01,5", sensors), "air=5");
}

TEST(Value, SharesABoardWithADistance) {
  const auto sensors = SensorsOf(
      {"name = 'door'", ValueKeys("air", "label = 'Air'"), ValueKeys("water"), SwitchKeys("pir")});
  ExpectAll(sensors, OnPortOf({"door", "air", "water", "pir"}),
            {{"Distance: 60 cm, Air: 21.5 C", "air=21.5 door=60"},
             {"Air: 0 C", "air=0"},
             {"water: 60 cm 23.6 in", "water=60"},
             {"pir on door 87", "pir=1 door=87"},
             {"Abstand: 60 cm", "door=60"},
             {"21.5", "!"},
             {"water level: 60 cm", "!label"}});
  ExpectAll(sensors, kFromUdp,
            {{"87", "door=87"},
             {"water 87", "water=87"},
             {"Out of range", "door=none"},
             {"Distance: 60 cm on", "door=60"}});
}

TEST(Value, NeverPassesForADistance) {
  const auto sensors = SensorsOf({"name = 'door'", ValueKeys("tank", "sender = '192.0.2.1'")});
  ExpectAll(sensors, kFromUdp,
            {{"60", "tank=60"},
             {"60 cm", "tank=60"},
             {"Distance: 60 cm", "!label"},
             {"door 60", "door=60"}});
  ExpectAll(sensors, {Origin::Via::kUdp, "192.0.2.2"},
            {{"tank 5", "!sender of tank"}, {R"({"tank": 5})", "!sender of tank"}});
  EXPECT_EQ(Heard("15;95", SensorsOf({"name = 'door', field = 2",
                                      ValueKeys("tank", "field = 1, sender = '192.0.2.1'")})),
            "tank=15");
}

TEST(Value, ComesFromTasmota) {
  const auto sensors =
      SensorsOf({ValueKeys("air", "topic = 't', json_path = 'BME280.Temperature', unit = '°C'"),
                 ValueKeys("wet", "topic = 't', json_path = 'BME280.Humidity', unit = '%'"),
                 ValueKeys("baro", "topic = 't', json_path = 'BME280.Pressure', unit = 'hPa'"),
                 SwitchKeys("pir", "topic = 't', json_path = 'Switch1'")});
  EXPECT_EQ(Heard(R"({"Time":"2026-01-05T10:00:00","Switch1":"OFF","BME280":{"Temperature":23.0,)"
                  R"("Humidity":33.0,"Pressure":750},"PressureUnit":"mmHg","TempUnit":"F"})",
                  sensors, kOnTopic),
            "air=-5 wet=33 baro=999.918 pir=0");
  ExpectAll(SensorsOf({SwitchKeys("b", "topic = 't', json_path = 'Button1.Action'")}), kOnTopic,
            {{R"({"Button1":{"Action":"SINGLE"}})", "b=press"},
             {R"({"Button1":{"Action":"CLEAR"}})", "b=0"}});
}

TEST(Value, ComesFromZigbeeAndHomeAssistant) {
  ExpectAll(SensorsOf({ValueKeys("air", "topic = 't', json_path = 'temperature', unit = '°C'"),
                       SwitchKeys("pir", "topic = 't', json_path = 'occupancy'")}),
            kOnTopic,
            {{R"({"battery":97,"occupancy":true,"temperature":-5,"temperature_unit":"fahrenheit"})",
              "air=-5 pir=1"},
             {R"({"occupancy":false,"temperature":null})", "air=none pir=0"}});
  EXPECT_EQ(Heard(R"({"state":"68","attributes":{"unit_of_measurement":"°F"}})",
                  SensorsOf({ValueKeys("air", "topic = 't', unit = '°C'")}), kOnTopic),
            "air=20");
  // Another board's message has the same keys.
  EXPECT_THAT(
      Heard(R"({"temperature": 5})",
            SensorsOf({ValueKeys("a", "topic = 't', json_path = 'temperature'"), ValueKeys("b")})),
      OnlyRefused("json_path"));
}

TEST(Value, ComesByOsc) {
  const auto sensors = SensorsOf({ValueKeys("x", "osc_address = '/xy', field = 1"),
                                  ValueKeys("y", "osc_address = '/xy', field = 2"),
                                  ValueKeys("air"), SwitchKeys("b")});
  const auto heard = [&](const osc::Message& message) {
    return Heard(osc::Encode(message), sensors);
  };
  EXPECT_EQ(heard({"/xy", {-0.1F, 0}}), "x=-0.1 y=0");
  EXPECT_EQ(heard({"/air", {std::string("-5")}}), "air=-5");
  EXPECT_EQ(heard({"/air", {1e-7}}), "air=1e-07");
  EXPECT_THAT(heard({"/air", {1, 2}}), OnlyRefused("field"));
  EXPECT_EQ(heard({"/b", {1.0F}}), "b=1");
  EXPECT_EQ(heard({"/b", {}}), "b=press");
  EXPECT_EQ(Heard(std::string("/b\0\0,F\0\0", 8), sensors), "b=0");
}

TEST(Value, AShortLineWithADegreeSignIsNotTakenForTheWrongSpeed) {
  LineSplitter splitter;
  EXPECT_THAT(splitter.Add("\n5°C\n6°C\n"), ::testing::ElementsAre("5°C", "6°C"));
  EXPECT_EQ(splitter.unread(), 0);
}

TEST(Switch, KnowsTheUsualWords) {
  const auto sensors = SensorsOf({SwitchKeys("motion", "topic = 't'")});
  for (const char* on : {"1", "1.0", "ON", "true", "closed", "Detected", "HIGH", "Motion detected!",
                         "motion=1", "motion: on", "\"on\"", R"({"state":"ON"})"}) {
    EXPECT_EQ(Heard(on, sensors, kOnTopic), "motion=1") << on;
  }
  for (const char* off : {"0", "off", "False", "open", "clear", "not_home", "No motion",
                          "Motion ended!", "motion not detected", R"({"motion":false})"}) {
    EXPECT_EQ(Heard(off, sensors, kOnTopic), "motion=0") << off;
  }
  ExpectAll(sensors, kOnTopic,
            {{"unavailable", "motion=none"},
             {"toggle", "motion=press"},
             {"255", "!under the sensor's on or off"},
             {"0.5", "!on or off"},
             {"motion maybe", "!\"maybe\" is neither"},
             {"not on", "!"},
             {"motion not on", "!"},
             {"on off", "!field"},
             {"WiFi: on", "!label"},
             {"Booting up", "!"}});
}

TEST(Switch, TakesAWholePhraseAndNoPartOfOne) {
  const auto sensors = SensorsOf({SwitchKeys("hall"), SwitchKeys("motion")});
  ExpectAll(sensors, OnPortOf({"hall"}),
            {{"Motion detected!", "hall=1"},
             {"No motion detected", "hall=0"},
             {"hall: motion ended", "hall=0"},
             {"motion on", "motion=1"}});
  ExpectAll(sensors, {Origin::Via::kHttp, "192.0.2.1", {"hall"}},
            {{"motion ended", "hall=0"}, {"motion on", "!names another sensor"}});
  ExpectAll(SensorsOf({SwitchKeys("hall"), SwitchKeys("pir", "label = 'Sensor'")}), kFromUdp,
            {{"hall motion lost", "hall=0"},
             {"Sensor motion lost", "pir=0"},
             {"hall motion over", "!neither"},
             {"hall: hold still", "!neither"},
             {"hall low battery", "!neither"}});
}

TEST(Switch, TakesOtherWordsOrIsInverted) {
  ExpectAll(SensorsOf({SwitchKeys("d", "invert = true")}), kFromUdp,
            {{"open", "d=1"}, {"d 1", "d=0"}, {R"({"d": false})", "d=1"}});
  ExpectAll(SensorsOf({SwitchKeys("d", "on = ['auf', 255], off = 'zu'")}), kFromUdp,
            {{"AUF", "d=1"}, {"d: 255", "d=1"}, {"t=5 d=zu", "d=0"}, {"on", "!neither"}});
  // Both words must not come to mean on.
  ExpectAll(SensorsOf({SwitchKeys("d", "on = 'open'")}), kFromUdp,
            {{"open", "d=1"}, {"closed", "!neither"}, {"off", "d=0"}});
  ExpectAll(
      SensorsOf({SwitchKeys("d", "on = 'playing', off = '*'")}), kFromUdp,
      {{"playing", "d=1"}, {"paused", "d=0"}, {"unknown", "d=none"}, {"t: 5, d: paused", "d=0"}});
}

TEST(Switch, TakesEachActionOfAZigbeeButtonForAPress) {
  ExpectAll(SensorsOf({SwitchKeys("b", "topic = 't', json_path = 'action'")}), kOnTopic,
            {{R"({"action":"1_single"})", "b=press"},
             {R"({"action":"on"})", "b=press"},
             {R"({"action":""})", "b=none"},
             {R"({"action":"open"})", "b=press"},
             {R"({"action":"left_release"})", "b=0"},
             {R"({"action":"release_1"})", "b=0"},
             {R"({"battery":97})", "!json_path"}});
  ExpectAll(SensorsOf({SwitchKeys("one", "topic = 't', json_path = 'action', on = 'single'"),
                       SwitchKeys("two", "topic = 't', json_path = 'action', on = 'double'")}),
            kOnTopic,
            {{R"({"action":"double"})", "two=press"}, {R"({"action":"hold"})", "!neither"}});
  ExpectAll(SensorsOf({SwitchKeys("one", "topic = 'z/action', on = '1_single'"),
                       SwitchKeys("two", "topic = 'z/action', on = 'double'")}),
            {Origin::Via::kMqtt, "z/action"}, {{"1_single", "one=press"}, {"double", "two=press"}});
}

}  // namespace
}  // namespace temblor::gateway
