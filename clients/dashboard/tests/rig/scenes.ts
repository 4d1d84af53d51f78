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
