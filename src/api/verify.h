#pragma once

#include "api/load.h"
#include "check/verdict.h"
#include "print/verify_report.h"

namespace nlgf {

/// The arguments of `verify`.
struct VerifyRequest {
  std::string model;
  LoadOptions load;
  /// Each is like "e~ e -> Wp Wm". None means as many as cover all vertices.
  std::vector<std::string> processes;
  int loops = 0;
  bool poles = false;
  int seed = 1;
  /// 0 for one on each core.
  int threads = 0;
  /// Takes the stage, and how many of how many steps of it are done.
  std::function<void(std::string_view, std::size_t, std::size_t)> progress =
      [](std::string_view, std::size_t, std::size_t) {};
};

/// A model, and what all checks found.
class VerifiedModel {
public:
  explicit VerifiedModel(const VerifyRequest& request);
  VerifiedModel(const VerifiedModel&) = delete;
  VerifiedModel& operator=(const VerifiedModel&) = delete;

private:
  // The members below are made from these.
  LoadOptions load_;
  std::shared_ptr<const Source> source_;

public:
  const VertexTable table;
  const amplitudes::UnfoldedModel model;
  Verification result;
};

std::string verification_as_json(const amplitudes::UnfoldedModel& model,
                                 const Verification& verification);

} // namespace nlgf
