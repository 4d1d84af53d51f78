"""The .proto files as a list of promises, from which a later version may drop none."""

import subprocess
import tempfile
from pathlib import Path

from google.protobuf.descriptor_pb2 import FieldDescriptorProto as Field
from google.protobuf.descriptor_pb2 import FileDescriptorSet


def promises(folder):
    with tempfile.TemporaryDirectory() as scratch:
        compiled = Path(scratch) / "api"
        protos = sorted(folder.rglob("*.proto"))
        subprocess.run(["protoc", f"-I{folder}", f"-o{compiled}", *protos], check=True)
        files = FileDescriptorSet.FromString(compiled.read_bytes()).file
    return sorted(line for file in files for line in _of_file(file))


def _of_file(file):
    yield from _of_types(file.package, file.message_type, file.enum_type)
    for service in file.service:
        for call in service.method:
            request = "stream " * call.client_streaming + call.input_type[1:]
            reply = "stream " * call.server_streaming + call.output_type[1:]
            yield f"{file.package}.{service.name}/{call.name}: rpc ({request}) returns ({reply})"


def _of_types(scope, messages, enums):
    for enum in enums:
        for value in enum.value:
            yield f"{scope}.{enum.name}.{value.name} = {value.number}"
    for message in messages:
        name = f"{scope}.{message.name}"
        yield f"{name}: message"
        for field in message.field:
            # Names are promises too: JSON uses them.
            shape = _shape(message, field)
            yield f"{name}.{field.name} = {field.number}: {shape} {field.json_name}"
        yield from _of_types(name, message.nested_type, message.enum_type)


def _shape(message, field):
    kind = field.type_name[1:] or Field.Type.Name(field.type).removeprefix("TYPE_").lower()
    if field.label == Field.LABEL_REPEATED:
        return f"repeated {kind}"
    if field.proto3_optional:
        return f"optional {kind}"
    if field.HasField("oneof_index"):
        return f"oneof({message.oneof_decl[field.oneof_index].name}) {kind}"
    return kind
