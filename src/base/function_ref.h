#pragma once

#include <type_traits>
#include <utility>

namespace nlgf {

template <class Signature> class FunctionRef;

/// A callable as the parameter of a function. It copies nothing, so it must not be kept.
template <class Result, class... Parameters> class FunctionRef<Result(Parameters...)> {
public:
  template <class Callable>
  requires std::is_invocable_r_v<Result, const Callable&, Parameters...>
  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for a lambda
  FunctionRef(const Callable& callable)
      : callable_(&callable), call_([](const void* target, Parameters... values) -> Result {
          return (*static_cast<const Callable*>(target))(std::forward<Parameters>(values)...);
        }) {}

  Result operator()(Parameters... values) const {
    return call_(callable_, std::forward<Parameters>(values)...);
  }

private:
  const void* callable_;
  Result (*call_)(const void*, Parameters...);
};

} // namespace nlgf
