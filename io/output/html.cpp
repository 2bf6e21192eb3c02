#include "io/output/html.hpp"

#include <fmt/core.h>

#include "io/output/plot.hpp"

namespace kingpost {
namespace {

constexpr const char* stylesheet = R"(
body { font: 15px/1.45 sans-serif; color: #222; background: #fff; max-width: 1140px; margin: 2em auto; padding: 0 1em }
h1, h2, h3 { break-after: avoid; overflow-wrap: anywhere }
h2 { border-bottom: 1px solid #bbb; margin-top: 1.8em }
table { border-collapse: collapse; margin: 1em 0; font-size: 13px }
th, td { border-bottom: 1px solid #ddd; padding: 3px 10px; text-align: left; max-width: 30em; overflow-wrap: break-word }
td.number { text-align: right; white-space: nowrap }
tr, figure { break-inside: avoid }
figure { margin: 1.2em 0 }
figcaption { font-size: 13px; color: #555 }
svg { max-width: 100% }
li, p { overflow-wrap: anywhere }
pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: 12px; background: #f5f5f5; padding: 1em }
.bad { color: #a40000; font-weight: bold }
.warning { color: #7a4b00 }
@media print { body { margin: 0; font-size: 12px } table { font-size: 10px } }
)";

}  // namespace

Html& Html::heading(int level, const std::string& text) {
  body_ += fmt::format("<h{0}>{1}</h{0}>\n", level, escapeXml(text));
  return *this;
}

Html& Html::paragraph(const std::string& text, const char* style) {
  body_ += fmt::format("<p class=\"{}\">{}</p>\n", style, escapeXml(text));
  return *this;
}

Html& Html::list(const Names& items, const char* style) {
  body_ += fmt::format("<ul class=\"{}\">\n", style);
  for (const std::string& item : items) body_ += "<li>" + escapeXml(item) + "</li>\n";
  body_ += "</ul>\n";
  return *this;
}

Html& Html::preformatted(const std::string& text) {
  body_ += "<pre>";
  for (const std::string& line : split(text, '\n')) body_ += escapeXml(line) + "\n";
  body_ += "</pre>\n";
  return *this;
}

Html& Html::table(const std::vector<Names>& rows) {
  body_ += "<table><thead><tr>";
  for (const std::string& cell : rows[0]) body_ += "<th>" + escapeXml(cell) + "</th>";
  body_ += "</tr></thead>\n";
  for (std::size_t r = 1; r < rows.size(); ++r) {
    body_ += "<tr>";
    for (const std::string& cell : rows[r])
      body_ += (parseNumber(cell) ? "<td class=\"number\">" : "<td>") + escapeXml(cell) + "</td>";
    body_ += "</tr>\n";
  }
  body_ += "</table>\n";
  return *this;
}

Html& Html::figure(const std::string& svg, const std::string& caption) {
  if (!svg.empty()) body_ += "<figure>" + svg + "<figcaption>" + escapeXml(caption) + "</figcaption></figure>\n";
  return *this;
}

Html& Html::append(const Html& other) {
  body_ += other.body_;
  return *this;
}

std::string Html::page(const std::string& title) const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
      "<meta name=\"viewport\" content=\"width=device-width\">\n<title>{0}</title>\n<style>{1}</style></head>\n"
      "<body>\n<h1>{0}</h1>\n{2}</body></html>\n",
      escapeXml(title), stylesheet, body_);
}

}  // namespace kingpost
