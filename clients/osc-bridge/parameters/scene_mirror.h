#pragma once

#include <memory>
#include <string>
#include <vector>

#include "clients/osc-bridge/parameters/address.h"
#include "temblor/v1/watch.pb.h"

namespace temblor::osc {

// The scene that is sounding and its parameters, as a watch shows them. It is cheap to copy.
class SceneMirror {
 public:
  struct Part {
    std::string name;
    const v1::ModelDescription* model = nullptr;
    const v1::RoomDescription* room = nullptr;  // Null for an instrument.
    bool has_combinations = false;
    std::shared_ptr<const v1::PartState> state;  // With a value for each of the model's parameters.
  };

  // Which parameter of which part.
  struct Row {
    int part = 0;
    int parameter = 0;

    auto operator<=>(const Row&) const = default;
  };

  struct Setting {
    Address address;
    double value = 0;
  };

  // Of each list, only the first `most_items` are shown.
  explicit SceneMirror(int most_items) : most_items_(most_items) {}

  // Gives the live parameters that the frame changes: all of them, if it has a scene.
  std::vector<Row> Apply(const v1::WatchFrame& frame);

  const v1::SceneDescription& scene() const { return *scene_; }
  const std::vector<Part>& parts() const { return parts_; }

  std::vector<Row> AllRows() const;
  // `address` must be that of a parameter in scene().
  Row RowOf(const Address& address) const;
  // The parameter as a whole, and then each of its items. Nothing, if the scene has no such live
  // parameter.
  std::vector<Setting> Settings(Row row) const;
  // The numbers of the particles, gaps, voices or speakers that a parameter or an action has.
  std::vector<int> Items(const Part& part, string_view name, int limit) const;

 private:
  void SetScene(const v1::SceneDescription& scene);

  int most_items_;
  std::shared_ptr<const v1::SceneDescription> scene_ = std::make_shared<v1::SceneDescription>();
  std::vector<Part> parts_;
};

}  // namespace temblor::osc
