#include "server/timeline/action_leases.h"

#include <algorithm>

#include "engine/scene/address.h"

namespace temblor::server {
namespace {

constexpr const char* kUndoKind = "undo";

}  // namespace

ActionLeases::ActionLeases(const Engine& engine, bool resumed, LogWriter& log) : log_(log) {
  for (const auto& [address, nothing] : log_.settings().Kept(kUndoKind)) {
    const absl::StatusOr<Input> action = ActionInput(engine.scene(), address, {});
    if (resumed && action.ok()) {
      leases_.push_back({*action, engine.now() + kLeaseTime});
    } else {
      log_.settings().Keep(kUndoKind, address, std::nullopt);
    }
  }
}

void ActionLeases::Note(std::span<const Input> played, const std::optional<Input>& undo, Tick now) {
  std::erase_if(leases_, [&](const Lease& each) {
    if (each.action == undo) return true;
    if (std::find(played.begin(), played.end(), each.action) == played.end()) return false;
    log_.settings().Keep(kUndoKind, each.action.Address(), std::nullopt);
    return true;
  });
  if (!undo) return;
  leases_.push_back({*undo, now + kLeaseTime});
  log_.settings().Keep(kUndoKind, undo->Address(), "");
}

std::vector<Input> ActionLeases::TakeDue(Tick now) {
  std::vector<Input> due;
  for (const Lease& lease : leases_) {
    if (lease.due <= now) due.push_back(lease.action);
  }
  Note(due, std::nullopt, now);
  return due;
}

void ActionLeases::MakeAllDue() {
  for (Lease& lease : leases_) lease.due = Tick();
}

}  // namespace temblor::server
