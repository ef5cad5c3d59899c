#pragma once

#include "table/gauge_choice.h"
#include "table/table.h"

#include <functional>

namespace nlgf {

/// What --gauge does to a finished table, after --set. Throws where the table has no such gauge.
void choose_gauge(VertexTable& table, GaugeChoice gauge,
                  const std::function<void(const std::string&)>& note);

} // namespace nlgf
