// The API's messages, as `npm run types` generates them from the .proto files. They are types only:
// what JSON.parse gives is used as it is, so a 64-bit integer is a string.
export type * from "../../generated/temblor/v1/archive";
export type * from "../../generated/temblor/v1/control";
export type * from "../../generated/temblor/v1/description";
export type * from "../../generated/temblor/v1/editor";
export type * from "../../generated/temblor/v1/playback";
export type * from "../../generated/temblor/v1/sensors";
export type * from "../../generated/temblor/v1/timeline";
export type * from "../../generated/temblor/v1/watch";

/** Each of those files exports these two; naming one settles the clash. */
export type { protobufFileName, protobufPackage } from "../../generated/temblor/v1/watch";
