// The keys of a scene that are in no parameter table. A test holds them to the server's own lists.
import type { Word } from "./word";

export interface Key extends Word {
  /** The models or kinds that have it. Default: all. */
  only?: string[];
}

function key(name: string, help: string, more: Partial<Key> = {}): Key {
  return { name, help, ...more };
}

function onlyFor(only: string[], ...keys: Key[]): Key[] {
  return keys.map((one) => ({ ...one, only }));
}

const oneOf = (choices: string) => ({ choices: choices.split(" ") });
const SWITCH = { isSwitch: true };
const DURATION = { detail: 'seconds, or such as "1h30m"' };
const CURVES = oneOf("linear exponential square root smooth");
const DAYS = key("days", 'Days of the week, such as "tue-sun" or ["sat", "sun"]. Default: all');

const TOP = [
  key("format", "The format that the file was written for. Write 2 in a new scene"),
  key("title", "Shown on the dashboard and in the log"),
  key("seed", "Another seed is another piece"),
  key("lead_ms", "How far the server runs ahead of the loudspeakers, from 10 to 5000"),
  key("reload", "Whether a reload lets the sound go on", oneOf("carry-on restart")),
  key("fast_sines", "Computes many sines in about half the time", SWITCH),
  key("loop_s", "Piece time starts again after this; the instruments go on", DURATION),
];

const ROOM = [
  key("name", "Its controls are addressed as NAME.volume_db. Default: main"),
  key("ring", "A count of evenly spaced speakers, or a list with their angles"),
  key("layout", "A list of speakers in three dimensions, or a layout file", { names: "files" }),
  key("subwoofers", "A count or a list of further speakers, on the outputs after the highest"),
  key("listener", "Where the ears are, as [x, y, z], if the layout is measured from elsewhere"),
  key("subwoofer_outputs", "Outputs that are subwoofers, whatever a layout file has there"),
  key("azimuth", "Which way a layout file's azimuth turns", oneOf("clockwise anticlockwise")),
  key("panning", "How a voice is shared among the speakers", oneOf("ring vbap dbap")),
  key("rolloff_db", "For DBAP: how far the level falls with each doubling of distance"),
  key("blur", "For DBAP: metres that keep a voice from collapsing into one speaker"),
  key("align", "Takes delays and gains from the speakers' distances", SWITCH),
  key("crossover_hz", "Where subwoofers take over, from 30 to 500, or false"),
  key("ceiling_db", "The highest true peak, from -60 to 0, or false"),
  key("reverb", "From all the speakers, or only from the voice's", oneOf("surround local")),
  key("groups", "What each node plays, as in { front = [1, 2], back = [3, 4] }"),
];

const TRIMS = [key("gain_db", "Where its gain starts"), key("delay_ms", "Where its delay starts")];
const ANGLE = key("angle", "Degrees clockwise from the front");

const SPEAKER = [
  ANGLE,
  key("elevation", "Degrees upward"),
  key("distance", "Metres from the listener's ears"),
  key("x", "Metres to the right of the listener"),
  key("y", "Metres to the front"),
  key("z", "Metres above the ears"),
  key("output", "From 1 to 256. Default: one more than the speaker before"),
  key("subwoofer", "A subwoofer needs no position", SWITCH),
  ...TRIMS,
];

const INSTRUMENT = [
  key("model", "What kind of instrument it is", { names: "models" }),
  key("name", "Its parameters are addressed as NAME.PARAMETER. Default: the model's"),
  key("rooms", "Where it sounds. Default: all", { names: "rooms" }),
  key("combinations", 'Values to step through, as in [{ parameter = "h", values = [1, 2] }]'),
  key("first_combination", "The combination to start in, from 0"),
  ...onlyFor(
    ["equations"],
    key("equations", "Lines such as x' = -x, next x = …, r = … or when hit: x > 1"),
    key("parameters", "Your own live parameters, as in { sigma = 10 }"),
    key("start", 'Each state\'s first value, as in { x = 1, y = "i/n" }'),
    key("links", "Copies that are joined, as in [[1, 2], [1, 3, 0.5]], or a file", {
      names: "files",
    }),
  ),
  ...onlyFor(
    ["table"],
    key("file", "The table of data", { names: "files" }),
    key("time", 'The column of times; several, as in "date,hour"; or "none"'),
    key(
      "time_unit",
      "What times in plain numbers are",
      oneOf("ns us ms s min h days years unix compact clock jd mjd spreadsheet number"),
    ),
    key("date_order", "How to read a date such as 01/02/03", oneOf("dmy mdy ymd")),
    key("backwards", "What to do where the time goes back", oneOf("sort restart")),
    key("series", 'The column that says which series each row belongs to, or "none"'),
    key("separator", "What is between the cells", oneOf("comma semicolon tab bar space none")),
    key("decimal", "What is before the decimals", oneOf("point comma")),
    key("header_line", "The line with the columns' names, or 0 if there is none"),
    key("missing", 'What else is a gap, as in "-1,M"'),
  ),
];

const OWN_PARAMETER = [
  key("value", "Where it starts"),
  key("min", "The least that it may be"),
  key("max", "The most that it may be"),
  key("unit", "Shown after the number"),
  key("help", "Shown beside its slider"),
  key("logarithmic", "Whether its slider goes by ratios. It needs a min above 0", SWITCH),
];

const VOICE = [
  key(
    "kind",
    "A gliding tone, struck sines, a recording, or the expression itself",
    oneOf("sine bell sample wave"),
  ),
  key("level", 'The amplitude, from 0 to 1; "db(-12)" gives it in decibels. Default: 0.1'),
  ANGLE,
  key("elevation", "Degrees upward"),
  key("spread", "Degrees: 360 is all speakers alike"),
  key("distance", "Metres. Past 1 the level falls as 1/distance"),
  ...onlyFor(
    ["sine", "bell"],
    key("hz", "The pitch. Default: 440"),
    key("partials", "Overtones, as in [[2, 0.5], [3, 0.25]]: factors on hz and level"),
    key(
      "scale",
      "Snaps hz to the nearest pitch. Or ratios, as in [1.2, 1.5, 2]",
      oneOf(
        "pentatonic minor-pentatonic major minor chromatic harmonics bohlen-pierce equal whole-tone",
      ),
    ),
    key("scale_file", "A Scala file in place of scale", { names: "files" }),
    key("root_hz", "Where the scale begins. Default: 220"),
  ),
  ...onlyFor(
    ["bell", "sample"],
    key("strike", "Strikes as this becomes true; a pulse strikes each time"),
    key("polyphony", "How many strikes of one copy ring at once. Default: 8"),
  ),
  ...onlyFor(
    ["bell"],
    key("decay_s", "The time to fall by 60 dB. Default: 1"),
    key("attack_s", "The time to rise. Default: 0.004"),
  ),
  ...onlyFor(
    ["sample"],
    key("file", "A sound file, or a built-in sound", {
      names: "files",
      ...oneOf("built-in:glass built-in:wood built-in:voice"),
    }),
    key("offset_s", "Where in the file it begins"),
    key("length_s", "How much of the file it plays. Default: to the end"),
    key("speed", "From -8 to 8. A negative one plays backwards"),
    key("fade_s", "With strike: each edge of the clip. Default: 0.005"),
  ),
  ...onlyFor(["wave"], key("signal", "What is played, at rate_hz")),
  ...onlyFor(
    ["sine", "sample", "wave"],
    key("glide_s", "How slowly pitch, level and place follow their keys. Default: 0.005"),
  ),
];

const SCORE_NAME = key("name", "What the rest of the score calls it");
const SCORE_GAIN = key("gain_db", "From -60 to 12");

function arrangement(sequence: string): Key[] {
  return [
    key("sequence", sequence),
    key("permutations", "How many orders of the sequence are played"),
    key("repeat", "How often it is repeated"),
  ];
}

const SENSOR = [
  key("name", "Routes read it as NAME, and its events as NAME.event"),
  key(
    "kind",
    "Default: distance",
    oneOf(
      "distance value switch joystick-axis joystick-button audio-level audio-band midi-control midi-note",
    ),
  ),
  key("rate_hz", "The most readings a second that reach the routes, up to 100"),
  key("stale_ms", "Silence after which it is stale"),
  ...onlyFor(
    ["distance", "switch", "joystick-button", "midi-note"],
    key("advances", "The instruments that an event moves to their next combination", {
      names: "instruments",
    }),
    key("recover_ms", "The least time between events"),
  ),
  ...onlyFor(
    ["distance"],
    key("threshold_cm", "Anything nearer is a visitor. Default: 150"),
    key("range_cm", "Anything farther is no echo. Default: 400"),
    key("confirm", "Readings in a row that must agree. Default: 2"),
    key("repeat", "Whether a visitor who stays fires again after each recovery", SWITCH),
    key("stuck_ms", "How long something may stay near before the sensor is stuck"),
    key("unit", "For numbers that come without one", oneOf("mm cm m in")),
  ),
  ...onlyFor(
    ["value"],
    key("range", "Its usual range, as in [-10, 35]"),
    key("unit", "Shown after the number"),
  ),
  ...onlyFor(
    ["switch"],
    key("on", "The words or numbers that mean on, in place of the usual ones"),
    key("off", "The words or numbers that mean off"),
    key("invert", "Swaps on and off", SWITCH),
    key("momentary", 'Every "on" is a press, for a button that never says "off"', SWITCH),
    key("debounce_ms", "How long it must have been off for a closing to count"),
    key("counts_visitors", "Whether each event is a visitor", SWITCH),
  ),
  ...onlyFor(
    ["distance", "value", "switch"],
    key("sender", "The board's IP address"),
    key("osc_address", "The OSC address of its readings"),
    key("topic", "Its topic on the MQTT broker"),
    key("json_path", "Where its number is in JSON: keys, joined by dots"),
    key("label", "The words in front of its number, in a line with several"),
    key("field", "The position of its number in such a line, from 1"),
  ),
  ...onlyFor(["joystick-axis", "joystick-button"], key("joystick", "Which one, from 0 to 3")),
  ...onlyFor(["joystick-axis"], key("axis", "Which axis, from 0")),
  ...onlyFor(["joystick-button"], key("button", "Which button, from 0")),
  ...onlyFor(["audio-level", "audio-band"], key("channel", "The input, from 1")),
  ...onlyFor(
    ["audio-band"],
    key("low_hz", "The band's lower edge"),
    key("high_hz", "The band's upper edge"),
  ),
  ...onlyFor(
    ["midi-control", "midi-note"],
    key("channel", "From 1 to 16. Default: any"),
    key("port", "All or part of a port's name. Default: any"),
  ),
  ...onlyFor(
    ["midi-control"],
    key("control", 'From 0 to 127, or "bend" for the pitch wheel'),
    key("fine", "For a control from 0 to 31 with 14 bits", SWITCH),
  ),
  ...onlyFor(["midi-note"], key("note", "From 0 to 127, with 60 for middle C. Default: every key")),
];

const ROUTE = [
  key("from", "An instrument's output, or a sensor", { names: "sources" }),
  key("to", "A live parameter, or an action", { names: "targets" }),
  key("in", "The source's range, as in [0, 1]. It may run backwards"),
  key("out", "What the two ends of in give. Default: the parameter's range"),
  key("curve", "The way from one end to the other; exponential suits pitch", CURVES),
  key("smoothing_ms", "The time constant with which it follows its source"),
  key(
    "takeover",
    "How it takes over a parameter that stands elsewhere",
    oneOf("jump pickup scale"),
  ),
  key("recover_ms", "For an action: the least time between two firings"),
  key("arguments", "For an action"),
];

const SET = key("set", "Live parameters and their values, as in { sand.h = 4 }");

const CUE = [
  key("name", "What the dashboard, temblor cue and other cues call it"),
  key("at_s", "Fires at this piece time", DURATION),
  key("clock", 'Fires at this time of day, such as "17:30"'),
  DAYS,
  key("on", "Fires at this event", { names: "events" }),
  key("after", "Fires after this cue", { names: "cues" }),
  key("wait_s", "How long it waits, with after or on", DURATION),
  key("preset", "Recalls this preset of the scene", { names: "presets" }),
  SET,
  key("act", 'Actions, as in ["web.kick 0.5"]', { names: "actions" }),
  key("fade_s", "How long its values take to get there", DURATION),
  key("curve", "The shape of its fade", CURVES),
];

/** By the table's path. */
export const KEYS: Partial<Record<string, Key[]>> = {
  "": TOP,
  room: ROOM,
  "room.ring": [ANGLE, ...TRIMS],
  "room.layout": SPEAKER,
  instrument: INSTRUMENT,
  "instrument.combinations": [
    key("parameter", "The parameter that steps", { names: "parameters" }),
    key("values", "The values that it steps through"),
  ],
  "instrument.parameters.*": OWN_PARAMETER,
  "instrument.voice": VOICE,
  "instrument.stream": [
    SCORE_NAME,
    ...arrangement("Cells and earlier streams, in order"),
    key("mutate", "In place of sequence: the cell to grow from"),
    key("percent", "What mutates, as in { a = 20, f_osc = 10 }"),
    key("cells", "How many cells a mutation makes. Default: 10"),
    key("seed", "Another seed is another mutation"),
  ],
  "instrument.palette": [
    SCORE_NAME,
    key("stream", "The cell or stream that it plays"),
    key("duration_ms", "It is repeated or cut to last this long. Default: 750"),
    key("transpose", "In semitones"),
    SCORE_GAIN,
  ],
  "instrument.layer": [
    ...arrangement("Palette sounds, one after another"),
    key("transpose", "Semitones, or a list of them"),
    key("window", "The share of a sound that fades in, and out. Default: 0.5"),
    key("rest_ms", "A delay before each sound but the first"),
    key("start_ms", "Silence before the first sound"),
    key("position", "Where it is on the ring"),
    SCORE_GAIN,
  ],
  sensor: SENSOR,
  route: ROUTE,
  preset: [key("name", "What it is recalled by"), SET],
  cue: CUE,
  hours: [
    key("time_zone", 'Such as "Europe/Oslo"'),
    key("closed", 'Dates, as in ["12-24 to 01-01", "2031-05-17"]'),
  ],
  "hours.open": [
    DAYS,
    key("from", 'When it opens, such as "10:00"'),
    key("to", 'When it closes, such as "18:00"'),
    key("dates", "The dates on which this period holds"),
    key("rooms", "The rooms that it opens. Default: all", { names: "rooms" }),
  ],
};

/** As they are written. */
export const HEADERS: Word[] = [
  key("[[instrument]]", "Something that moves, and mostly sounds"),
  key("[[instrument.voice]]", "A sound that the equations above it play"),
  key("[instrument.parameters]", "The live parameters of the equations above it"),
  key("[instrument.start]", "The first values of the states above it"),
  key("[[instrument.cell]]", "In a fracwave's score: one setting of its map"),
  key("[[instrument.stream]]", "In a fracwave's score: cells in an order"),
  key("[[instrument.palette]]", "In a fracwave's score: a cell or stream as a sound"),
  key("[[instrument.layer]]", "In a fracwave's score: sounds one after another"),
  key("[[room]]", "A ring or a layout of speakers"),
  key("[[sensor]]", "A reading from the world outside"),
  key("[[route]]", "Carries an output or a reading to a parameter or an action"),
  key("[[preset]]", "Live parameters that are set together"),
  key("[[cue]]", "A change that comes at a time, at an event, after another, or by hand"),
  key("[hours]", "When the rooms sound. Default: always"),
  key("[[hours.open]]", "A period in which the rooms are open"),
];
