#pragma once

namespace nlgf::ufo {

/// write_param_card.py, which MadEvent runs. It also converts the cards of earlier versions.
const char* card_script();

} // namespace nlgf::ufo
