#include "audio-node/device/driver_shared_memory.h"

#include <cerrno>
#include <new>

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace temblor::node {

void DriverSharedMemory::Unmap::operator()(DriverSharedMemory* memory) const {
  munmap(memory, sizeof(DriverSharedMemory));
}

DriverSharedMemory::DriverSharedMemory(const DeviceRequest& request)
    : node_(getpid()),
      fit_(request.options.fit),
      wanted_rate_(request.options.rate),
      buffer_ms_(request.options.buffer_ms) {
  channels_.Set(request.channels);
  node_name_.Set(request.node_name);
  wanted_name_.Set(request.options.name);
  wanted_outputs_.Set(request.options.outputs);
  wanted_card_.Set(request.card);
}

absl::StatusOr<DriverSharedMemory::Mapping> DriverSharedMemory::Create(
    int file, const DeviceRequest& request) {
  if (ftruncate(file, sizeof(DriverSharedMemory)) != 0) {
    return absl::ErrnoToStatus(errno, "cannot make memory for the sound device");
  }
  ASSIGN_OR_RETURN(Mapping memory, Attach(file));
  new (memory.get()) DriverSharedMemory(request);
  return memory;
}

absl::StatusOr<DriverSharedMemory::Mapping> DriverSharedMemory::Attach(int file) {
  struct stat facts {};
  if (fstat(file, &facts) != 0 || facts.st_size != sizeof(DriverSharedMemory)) {
    return Invalid("this option is for a node's own use");
  }
  void* address =
      mmap(nullptr, sizeof(DriverSharedMemory), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (address == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr)
    return absl::ErrnoToStatus(errno, "cannot share memory with the sound device");
  }
  return Mapping(static_cast<DriverSharedMemory*>(address));
}

DeviceRequest DriverSharedMemory::Request() const {
  return {.node_name = node_name_.Get(),
          .options = {.name = wanted_name_.Get(),
                      .outputs = wanted_outputs_.Get(),
                      .fit = fit_,
                      .rate = wanted_rate_,
                      .buffer_ms = buffer_ms_},
          .channels = channels_.Get(),
          .card = wanted_card_.Get()};
}

void DriverSharedMemory::Reply(const absl::StatusOr<OpenDevice>& device) {
  code_ = device.status().code();
  error_.Set(std::string(device.status().message()));
  if (device.ok()) {
    name_.Set(device->name);
    rate_ = device->rate;
    fold_to_ = device->wiring.fold_to;
    outputs_.Set(device->wiring.outputs);
    width_ = device->wiring.width;
    unconfirmed_ = device->wiring.unconfirmed;
    system_.Set(device->system);
    card_name_.Set(device->card_name);
    card_id_.Set(device->card_id);
  }
  replied_ = true;
}

std::optional<absl::StatusOr<OpenDevice>> DriverSharedMemory::Answer() const {
  if (!replied_) return std::nullopt;
  if (code_ != absl::StatusCode::kOk) return absl::Status(code_, error_.Get());
  return OpenDevice{.name = name_.Get(),
                    .rate = rate_,
                    .wiring = {fold_to_, outputs_.Get(), width_, unconfirmed_},
                    .system = system_.Get(),
                    .card_name = card_name_.Get(),
                    .card_id = card_id_.Get()};
}

}  // namespace temblor::node
