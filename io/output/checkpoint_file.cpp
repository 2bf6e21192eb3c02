#include "io/output/checkpoint_file.hpp"

#include <fmt/core.h>
#include <cstdio>
#include <cstring>

#include "base/text.hpp"
#include "io/output/json.hpp"

namespace kingpost {
namespace {

std::string headerOf(std::string_view state, int format) {
  return fmt::format("kingpost checkpoint {} {}\n", format, Hash().add(state).hex());
}

Json encode(const ArchiveEntry& entry) {
  Json json = Json::object();
  if (!entry.name.empty()) json["name"] = entry.name;
  if (!entry.text.empty()) json["text"] = entry.text;
  if (entry.numbers.rows() > 0 || entry.numbers.cols() > 0) {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(entry.numbers.data());
    json["rows"] = entry.numbers.rows();
    json["columns"] = entry.numbers.cols();
    json["float64"] = Json::binary({bytes, bytes + sizeof(double) * entry.numbers.size()});
  }
  for (const ArchiveEntry& inner : entry.entries) json["entries"].push_back(encode(inner));
  return json;
}

ArchiveEntry decode(const Json& json) {
  ArchiveEntry entry{json.value("name", ""), {}, json.value("text", "")};
  if (json.contains("float64")) {
    const Json::binary_t& bytes = json["float64"].get_binary();
    const auto rows = json.at("rows").get<std::uint32_t>();
    const auto columns = json.at("columns").get<std::uint32_t>();
    if (bytes.size() / sizeof(double) != std::uint64_t{rows} * columns) throw std::length_error("the counts disagree");
    entry.numbers.resize(rows, columns);
    if (entry.numbers.size() > 0)
      std::memcpy(entry.numbers.data(), bytes.data(), sizeof(double) * entry.numbers.size());
  }
  if (!json.contains("entries")) return entry;
  for (const Json& inner : json["entries"]) entry.entries.push_back(decode(inner));
  return entry;
}

}  // namespace

std::string formatCheckpoint(const Archive& archive) {
  std::string state;
  Json::to_cbor(encode(archive.root()), state);
  return headerOf(state, archive.format()) + state;
}

bool readCheckpoint(std::string content, const std::function<void(Archive&)>& restore) {
  const std::string header = content.substr(0, content.find('\n') + 1);
  content.erase(0, header.size());
  int format = 0;
  std::sscanf(header.c_str(), "kingpost checkpoint %4d", &format);
  if (format < 1 || format > Archive::currentFormat || header != headerOf(content, format)) return false;
  if (format < Archive::firstNamedFormat) {
    Archive archive(std::move(content), format);
    restore(archive);
    return true;
  }
  ArchiveEntry root;
  try {
    root = decode(Json::from_cbor(content));
  } catch (const std::exception&) {
    return false;
  }
  Archive archive(std::move(root), format);
  restore(archive);
  return true;
}

}  // namespace kingpost
