"""Calls by name. The server describes its own messages, so there is no generated code."""

# mypy: disable-error-code=import

from collections.abc import Generator, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory

from .endpoint import OWN_CERTIFICATE_NAME, Endpoint
from .errors import Error

_SERVICES = ("Control", "Viewer", "Sensors", "Archive")
_REFLECT = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
_OPTIONS = [
    ("grpc.enable_http_proxy", 0),
    ("grpc.max_receive_message_length", 64 << 20),
    ("grpc.max_reconnect_backoff_ms", 1000),
    # A dead link ends a stream within 5 s.
    ("grpc.keepalive_time_ms", 2000),
    ("grpc.keepalive_timeout_ms", 2500),
    ("grpc.http2.max_pings_without_data", 0),
]


def _message_class(descriptor: Any) -> Any:
    if hasattr(message_factory, "GetMessageClass"):  # From protobuf 4.22 on.
        return message_factory.GetMessageClass(descriptor)
    return message_factory.MessageFactory(descriptor.file.pool).GetPrototype(descriptor)


def _reflection_messages() -> tuple[Any, Any]:
    """The three fields of gRPC's reflection.proto that are needed here."""
    file = descriptor_pb2.FileDescriptorProto(name="reflection.proto", syntax="proto3")
    field = descriptor_pb2.FieldDescriptorProto
    file.message_type.add(name="Request").field.add(name="symbol", number=4, type=field.TYPE_STRING)
    file.message_type.add(name="Files").field.add(
        name="files", number=1, type=field.TYPE_BYTES, label=field.LABEL_REPEATED
    )
    file.message_type.add(name="Reply").field.add(
        name="found", number=4, type=field.TYPE_MESSAGE, type_name=".Files"
    )
    pool = descriptor_pool.DescriptorPool()
    pool.AddSerializedFile(file.SerializeToString())
    return (
        _message_class(pool.FindMessageTypeByName("Request")),
        _message_class(pool.FindMessageTypeByName("Reply")),
    )


def _pool_of(files: Mapping[str, Any]) -> Any:
    pool = descriptor_pool.DescriptorPool()
    added = set()

    def add(name: str) -> None:
        if name not in added:
            added.add(name)
            for dependency in files[name].dependency:
                add(dependency)
            pool.AddSerializedFile(files[name].SerializeToString())

    for name in files:
        add(name)
    return pool


def as_dict(message: Any) -> dict[str, Any]:
    return dict(json_format.MessageToDict(message, preserving_proto_field_name=True))


class Connection:
    def __init__(self, endpoint: Endpoint, timeout: float) -> None:
        self._address = endpoint.address
        self._timeout = timeout
        self._metadata = [("authorization", f"Bearer {endpoint.token}")] if endpoint.token else []
        target = f"dns:///{endpoint.address}"
        if endpoint.fingerprint:
            trust = grpc.ssl_channel_credentials(endpoint.fetch_certificate(timeout))
            name = ("grpc.ssl_target_name_override", OWN_CERTIFICATE_NAME)
            self._channel = grpc.secure_channel(target, trust, [*_OPTIONS, name])
        else:
            self._channel = grpc.insecure_channel(target, _OPTIONS)
        try:
            self._pool = _pool_of(self._reflect())
        except Error:
            self.close()
            raise

    def close(self) -> None:
        self._channel.close()

    def call(self, name: str, fields: Mapping[str, Any]) -> Any:
        path, request, reply = self._prepare(name, fields)
        send = self._channel.unary_unary(path, response_deserializer=reply.FromString)
        with self._plain_errors():
            return send(request, timeout=self._timeout, metadata=self._metadata)

    def stream(self, name: str, fields: Mapping[str, Any]) -> Generator[Any, None, None]:
        path, request, reply = self._prepare(name, fields)
        send = self._channel.unary_stream(path, response_deserializer=reply.FromString)
        replies = send(request, metadata=self._metadata)
        try:
            with self._plain_errors():
                yield from replies
        finally:
            replies.cancel()

    def _prepare(self, name: str, fields: Mapping[str, Any]) -> tuple[str, bytes, Any]:
        service, _, verb = name.partition("/")
        try:
            method = self._pool.FindServiceByName(f"temblor.v1.{service}").methods_by_name[verb]
            request = json_format.ParseDict(fields, _message_class(method.input_type)())
        except KeyError:
            raise Error("UNIMPLEMENTED", f"the server has no call {name}") from None
        except json_format.ParseError as error:
            raise Error("INVALID_ARGUMENT", str(error)) from None
        reply = _message_class(method.output_type)
        return f"/temblor.v1.{name}", request.SerializeToString(), reply

    def _reflect(self) -> dict[str, Any]:
        request, reply = _reflection_messages()
        ask = self._channel.stream_stream(_REFLECT, request.SerializeToString, reply.FromString)
        requests = (request(symbol=f"temblor.v1.{service}") for service in _SERVICES)
        with self._plain_errors():
            files = [
                descriptor_pb2.FileDescriptorProto.FromString(file)
                for answer in ask(requests, timeout=self._timeout, metadata=self._metadata)
                for file in answer.found.files
            ]
        return {file.name: file for file in files}

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except grpc.RpcError as error:
            code, message = error.code().name, error.details()
            if code in ("UNAVAILABLE", "DEADLINE_EXCEEDED"):
                message = f"no answer from a server at {self._address} ({message})"
            raise Error(code, message) from None
