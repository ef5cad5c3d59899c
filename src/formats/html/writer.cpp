#include "formats/html/writer.h"

#include "base/strings.h"
#include "print/page.h"
#include "print/svg.h"
#include "print/tex_typography.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr std::string_view table_style = R"css(
form { position: sticky; top: 0; z-index: 1; background: var(--paper); padding: .5rem 0;
  border-bottom: 1px solid var(--rule); }
form > div { display: flex; flex-wrap: wrap; gap: .3rem 1.1rem; align-items: center; }
form #chips { gap: .25rem; margin-top: .45rem; max-height: 4.6rem; overflow-y: auto; }
input, select, button { font: inherit; color: inherit; background: var(--card);
  border: 1px solid var(--rule); border-radius: 6px; padding: .15rem .5rem; }
button { cursor: pointer; min-width: 2.2rem; }
button:hover, button[aria-pressed=true] { border-color: var(--accent); color: var(--accent); }
.cards { grid-template-columns: repeat(auto-fill, minmax(min(36rem, 100%), 1fr)); }
.propagators .cards { grid-template-columns: repeat(auto-fill, minmax(min(25rem, 100%), 1fr));
  font-size: .9em; }
.equations .cards { grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr)); }
article { display: flex; gap: .9rem; align-items: flex-start; }
article > div { min-width: 0; flex: 1; overflow: auto hidden; padding: .15rem 0; }
section > .cards.wide { grid-template-columns: minmax(0, 1fr); }
article p { margin: .25rem 0; }
h3 { font-weight: normal; color: var(--accent); }
.counterterm { border-top: 1px dashed var(--rule); padding-top: .25rem; font-size: .92em; }
.counterterm > small { margin-right: .6rem; }
@media (max-width: 40rem) { form { position: static; } article { flex-direction: column; }
  article > div { max-width: 100%; } }
@media print { form { display: none; } }
)css";

constexpr std::string_view filter_script = R"js(
const form = document.querySelector("form");
const { particles, parameter, gauge, counterterms } = form.elements;
const words = text => text.split(/[\s,]+/).filter(Boolean);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function hasLegs(card, wanted) {
  const legs = words(card.dataset.legs);
  return wanted.every(name => legs.includes(name) && legs.splice(legs.indexOf(name), 1));
}

function filter() {
  const wanted = words(particles.value);
  for (const card of all("article")) {
    const rows = all("[data-parameters]", card);
    rows.forEach(row => row.hidden = row.classList.contains("counterterm") && !counterterms.checked);
    card.hidden = !hasLegs(card, wanted) || !rows.some(row => !row.hidden
      && (!parameter.value || words(row.dataset.parameters).includes(parameter.value))
      && (!gauge.checked || row.hasAttribute("data-gauge")));
  }
  all("section").forEach(section => section.hidden = !section.querySelector("article:not([hidden])"));
  all("#chips button").forEach(chip => chip.setAttribute("aria-pressed", wanted.includes(chip.value)));
  form.querySelector("output").textContent =
    `${all(".vertices article:not([hidden])").length} of ${all(".vertices article").length} vertices`;
}

// Where a formula cannot break within its card, each card gets a whole row.
function widen() {
  all(".wide").forEach(cards => cards.classList.remove("wide"));
  all("article > div").filter(box => box.scrollWidth > box.clientWidth + 1)
    .forEach(box => box.closest(".cards").classList.add("wide"));
}

// The address keeps the filter, so that it can be shared.
function changed() {
  const state = new URLSearchParams([...new FormData(form)].filter(([key, value]) =>
    value && key != "counterterms"));
  if (!counterterms.checked) state.set("counterterms", "off");
  history.replaceState(null, "", "#" + state);
  filter();
}

function restore() {
  const state = new URLSearchParams(location.hash.slice(1));
  particles.value = state.get("particles") ?? "";
  parameter.value = state.get("parameter") ?? "";
  gauge.checked = state.has("gauge");
  counterterms.checked = state.get("counterterms") != "off";
  filter();
  widen();
}

for (const chip of all("#chips button")) {
  chip.onclick = () => {
    const wanted = words(particles.value);
    particles.value = (wanted.includes(chip.value) ? wanted.filter(name => name != chip.value)
      : [...wanted, chip.value]).join(" ");
    changed();
  };
}
form.oninput = changed;
form.onsubmit = event => event.preventDefault();
window.onhashchange = restore;
form.onchange = widen;
form.hidden = false;
restore();
)js";

std::string vertex_picture(const ListingEntry& entry, const Spectrum& spectrum) {
  const std::size_t legs = entry.legs.size();
  const double height = legs <= 2 ? 40 : 108;
  const Position centre{64, height / 2};
  std::string elements;
  for (std::size_t leg = 0; leg < legs; ++leg) {
    const Position direction = leg_direction(leg, legs);
    const auto at = [&](double distance) {
      return Position{centre.x + distance * direction.x, centre.y - distance * direction.y};
    };
    const double length = legs == 4 ? 44 : 38;
    elements += svg_line(at(length), centre, line_of(entry.legs[leg], spectrum));
    elements += svg_label(at(length + 14), entry.legs[leg], spectrum);
  }
  return svg_picture(128, height, leg_names(entry.legs, spectrum),
                     elements + svg_vertex(centre, entry.rows[0].order != 0));
}

std::string propagator_picture(Field field, const Spectrum& spectrum) {
  return svg_picture(56, 30, spectrum.name(field),
                     svg_line({0, 15}, {56, 15}, line_of(field, spectrum)));
}

std::string html_row(const ListingRow& row, const std::string& front,
                     const ParameterTable& parameters) {
  const bool gauge = std::ranges::any_of(row.parameters, [&](const std::string& name) {
    const Parameter* parameter = parameters.find(name);
    return parameter != nullptr && parameter->gauge;
  });
  return "<p data-parameters=\"" +
         html_escape(joined({row.parameters.begin(), row.parameters.end()}, " ")) + "\"" +
         (gauge ? " data-gauge" : "") +
         (row.order == 0 ? ">"
                         : " class=\"counterterm\"><small>" + order_label(row.order) + "</small>") +
         mathml(front + row.formula) + "</p>\n";
}

std::string html_card(const ListingEntry& entry, ListingSection::Kind kind,
                      const Typography& typography) {
  const Spectrum& spectrum = typography.spectrum();
  std::vector<Field> legs = entry.legs;
  std::string picture;
  if (kind == ListingSection::Kind::vertices) {
    picture = vertex_picture(entry, spectrum);
  } else if (kind == ListingSection::Kind::propagators) {
    picture = propagator_picture(legs[0], spectrum);
    legs.push_back(spectrum.conjugate(legs[0]));
  }
  std::string text =
      "<article data-legs=\"" + html_escape(leg_names(legs, spectrum)) + "\">" + picture + "<div>";
  if (!legs.empty()) {
    text += "<h3>" + mathml(entry.head) + " <small>" +
            html_escape(leg_names(entry.legs, spectrum)) + "</small></h3>\n";
  }
  const bool equation = kind == ListingSection::Kind::equations;
  for (const ListingRow& row : entry.rows) {
    text += html_row(row, equation ? entry.head + " = " : "", typography.parameters());
  }
  if (!entry.description.empty()) {
    text += "<small>" + html_escape(entry.description) + "</small>";
  }
  return text + "</div></article>\n";
}

std::string filter_form(const Listing& listing, const Typography& typography) {
  std::set<Field> fields;
  std::set<std::string> parameters;
  bool counterterms = false;
  for (const ListingSection& section : listing.sections) {
    for (const ListingEntry& entry : section.entries) {
      fields.insert(entry.legs.begin(), entry.legs.end());
      for (const ListingRow& row : entry.rows) {
        parameters.insert(row.parameters.begin(), row.parameters.end());
        counterterms = counterterms || row.order != 0;
      }
    }
  }
  if (fields.empty()) {
    return "";
  }
  std::string text = R"(<form hidden><div>
<label>Particles <input name="particles" type="search" autocomplete="off" spellcheck="false"></label>
<label>Parameter <select name="parameter"><option value="">any</option>)";
  for (const std::string& name : parameters) {
    text += "<option>" + html_escape(name) + "</option>";
  }
  text += R"(</select></label>
<label><input name="gauge" type="checkbox"> only <span class="gaugeterm">gauge-dependent</span></label>
)";
  text += std::string(counterterms ? "<label>" : "<label hidden>") +
          R"(<input name="counterterms" type="checkbox" checked> counterterms</label>
<output class="faint"></output></div>
<div id="chips">)";
  for (const Field field : fields) {
    const std::string name = html_escape(typography.spectrum().name(field));
    text += R"(<button type="button" value=")" + name + "\" title=\"" + name + "\">" +
            mathml(tex_name(field, typography.spectrum())) + "</button>\n";
  }
  return text + "</div></form>\n";
}

const char* section_class(ListingSection::Kind kind) {
  constexpr std::array names{"propagators", "vertices", "terms", "equations"};
  return names[static_cast<std::size_t>(kind)];
}

} // namespace

std::string write_html(const Listing& listing, const Typography& typography) {
  const std::string form = filter_form(listing, typography);
  std::string body =
      "<p class=\"faint\">" + html_escape(joined(listing.remarks, " ")) + "</p>\n" + form;
  for (const ListingSection& section : listing.sections) {
    body += std::string("<section class=\"") + section_class(section.kind) + "\"><h2>" +
            section.title + "</h2><div class=\"cards\">\n";
    for (const ListingEntry& entry : section.entries) {
      body += html_card(entry, section.kind, typography);
    }
    body += "</div></section>\n";
  }
  return html_page({listing.title, std::move(body), std::string(table_style),
                    std::string(form.empty() ? "" : filter_script)});
}

} // namespace nlgf
