#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/expression/program.h"

namespace temblor::expression {

// A program's memory, on which its routines run. Variables start at 0.
class Machine {
 public:
  // `program` must outlive this. Set the parameters and run Program::on_parameters next.
  explicit Machine(const Program& program);

  void Run(const Routine& routine);
  void Run(int routine) { Run(program_->routines[routine]); }

  std::span<double> operator[](const Variable& variable) {
    return {numbers() + variable.at, variable.lanes};
  }
  std::span<const double> operator[](const Variable& variable) const {
    return {numbers() + variable.at, variable.lanes};
  }
  // For a copy, counting from 0, whether or not each has its own.
  double Get(const Variable& variable, size_t copy = 0) const {
    return numbers()[variable.at + (variable.lanes > 1 ? copy : 0)];
  }

 private:
  struct alignas(kWidestVector * sizeof(double)) Line {
    std::array<double, kWidestVector> numbers{};
  };

  const double* numbers() const { return reinterpret_cast<const double*>(memory_.data()); }
  double* numbers() { return reinterpret_cast<double*>(memory_.data()); }

  const Program* program_;
  std::vector<Line> memory_;
};

// Rounds each to a float. They are within a float's range. One number fills all of `to`.
void Narrow(std::span<const double> numbers, std::span<float> to);

}  // namespace temblor::expression
