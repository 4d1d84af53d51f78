// Scenes that are cheap to play, and whose sound is known.

/** A pure tone of 440 Hz, whose second combination is 1,000 Hz. */
export const TONE = `
format = 1
title = "<b>a tone</b> & <img src=nowhere>"

[[room]]
name = "hall"
ring = 4

[[instrument]]
name = "tone"
model = "standard-map"
k = 0
combinations = [{ parameter = "frequency_hz", values = [440, 1000] }]

[[sensor]]
name = "entrance"
kind = "distance"
advances = ["tone"]
`;

/** Three particles at rest, so that the second is in the middle of the picture. */
export const STRING = `
format = 1

[[instrument]]
name = "web"
model = "lattice"
nx = 3
damping = 5
`;

export const SCRATCH = `
format = 1

[[instrument]]
name = "nail"
model = "scratch"
`;

/** A star of five copies, whose states stay wherever they are put while `k` and `K` are 0. */
export const STAR = `
format = 2

[[instrument]]
name = "star"
model = "equations"
copies = 5
links = [[3, 1], [3, 2], [3, 4], [3, 5]]
parameters = { k = 0, K = { value = 0, min = 0, max = 2e-6 } }
equations = """
x' = k*linked(x[j] - x)
y' = K
θ' = 0
"""
start = { x = "i", y = "10*i", "θ" = "i/10" }
`;

export const HENON = `
format = 2

[[instrument]]
name = "henon"
model = "equations"
rate_hz = 4000
parameters = { a = 1.4, b = 0.3 }
equations = """
next x = 1 - a*x^2 + y
next y = b*x
"""
`;

/** A tone from the right of a small dome, whose outputs have gaps. */
export const DOME = `
format = 2

[[room]]
name = "dome"
layout = [
  { angle = 0, distance = 3 },
  { angle = 90, distance = 3, output = 5 },
  { angle = 180, distance = 3 },
  { angle = -90, distance = 3, output = 9 },
  { angle = 0, elevation = 90, distance = 3 },
  { subwoofer = true, output = 20 },
]

[[instrument]]
name = "tone"
model = "standard-map"
k = 0
frequency_hz = 3000
position = 0.25
`;

/** A tone whose pitch is an equation, which gives 440 Hz. */
export const HUM = `format = 2

[[instrument]]
name = "hum"
model = "equations"
parameters = { base = 220 }  # In hertz.
equations = """
x' = 1 - x
pitch = 2*base
"""

[[instrument.voice]]
kind = "sine"
hz = "pitch"
`;

/** HUM with a cue of each kind. Only those by hand come while a test runs. */
export const CUED = `loop_s = "2h"
${HUM}
[[sensor]]
name = "door"

[[preset]]
name = "low"
set = { hum.base = 110 }

[[cue]]
name = "lift"
set = { hum.base = 500 }

[[cue]]
name = "sink"
preset = "low"
fade_s = "30m"

[[cue]]
name = "echo"
after = "lift"
wait_s = "20m"
act = ["hum.kick"]

[[cue]]
name = "dusk"
at_s = "1h"
preset = "low"
fade_s = "10m"

[[cue]]
name = "guest"
on = "door.event"
act = ["hum.kick"]
`;

/** Each way to drive a parameter: the scene, a combination, a route that never rests, and cues. */
export const DRIVEN = `
format = 2

[[instrument]]
name = "web"
model = "lattice"
nx = 3
bell_decay_s = 2
stiffness = [2, 4, 8, 16]
detune_cents = [-100, 0, 50]
combinations = [{ parameter = "bell_root_hz", values = [200, 300] }]

[[instrument]]
name = "wave"
model = "equations"
equations = "x = sin(3*t)"

[[sensor]]
name = "door"

[[route]]
from = "wave.x"
to = "web.damping"
in = [-1, 1]
out = [1, 2]

[[route]]
from = "door.event"
to = "web.kick"

[[preset]]
name = "wide"
set = { web.nx = 9, web.bell_root_hz = 900, web.combination = 1, main.volume_db = -9 }

[[cue]]
name = "grow"
set = { web.nx = 5 }

[[cue]]
name = "dusk"
set = { web.bell_decay_s = 10 }
fade_s = 3000
`;
