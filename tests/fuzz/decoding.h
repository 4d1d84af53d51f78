// What a node or a replay does with bytes from the network or an imported session. Either they are
// refused, or they play as any sound must. Each function gives an error only if neither holds.
#pragma once

#include "engine/core/status.h"

namespace temblor::test {

// A scene's text, an override and the file named "a", with a zero byte after the first two.
absl::Status TrySceneBytes(string_view bytes);

// A byte that picks the copies and the method, the equations, a zero byte, and a key of every
// voice.
absl::Status TryEquationsBytes(string_view bytes);

// A layout file. What is read must be within the limits of a room.
absl::Status TryLayoutBytes(string_view bytes);

// A table of data, and perhaps a zero byte and its keys in TOML. What is read must be as DataTable
// promises.
absl::Status TryTableBytes(string_view bytes);

// Picks a sound state of a built-in scene, then tells how to damage it and which inputs follow.
absl::Status TryStateBytes(string_view bytes);

}  // namespace temblor::test
