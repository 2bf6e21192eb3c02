#include "io/input/network_records.hpp"

#include <algorithm>
#include <numeric>
#include <regex>
#include <utility>

#include "base/algebra.hpp"
#include "base/errors.hpp"
#include "io/input/number_lines.hpp"

namespace kingpost {
namespace {

class NetworkFile {
 public:
  NetworkFile(const Names& lines, const std::string& name) : lines_(lines), name_(name) {}

  int size() const { return sizeOf(lines_); }
  const std::string& name() const { return name_; }
  const std::string& operator[](int line) const { return lines_[line]; }
  std::string at(int line) const { return fmt::format("{}:{}", name_, line + 1); }

  /// The line in lower case with single spaces, and short enough for a regular expression.
  std::string words(int line) const {
    std::string text = lowerCase(lines_[line].substr(0, 200));
    std::replace(text.begin(), text.end(), '\t', ' ');
    Names all = split(text, ' ');
    std::erase(all, "");
    return join(all, " ");
  }

  /// The first of these lines that starts so.
  std::optional<int> find(std::string_view start, int first, int end) const {
    for (int line = first; line < std::min(end, size()); ++line) {
      if (words(line).starts_with(start)) return line;
    }
    return std::nullopt;
  }

  /// Reads numbers from `line` on until there are `count`, and moves `line` past them.
  std::vector<double> take(int& line, int count, int width) const {
    const std::string where = at(line);
    std::vector<double> numbers;
    for (; line < size() && sizeOf(numbers) < count; ++line) appendNumbers(lines_[line], at(line), numbers, width);
    if (sizeOf(numbers) != count) reject(where, "expected {} numbers of the header from here on", count);
    return numbers;
  }

  int firstFilled(int line) const {
    while (line < size() && trim(lines_[line]).empty()) ++line;
    return line;
  }

 private:
  const Names& lines_;
  const std::string& name_;
};

void requireCount(const NetworkRecord& record, double count, const std::string& where) {
  if (sizeOf(record.accelerations) != count)
    reject(where, "the header says {:.0f} points, but the file has {}", count, record.accelerations.size());
}

constexpr int knetHeaderLines = 40;

bool isKnet(const NetworkFile& file) {
  return file.find("sampling freq(hz)", 0, knetHeaderLines) && file.find("origin time", 0, knetHeaderLines);
}

/// NIED's K-NET ASCII format, which KiK-net shares. It holds the digitiser's counts, with their offset. The peak in its
/// header is that about the mean.
NetworkRecord parseKnet(const NetworkFile& file) {
  const auto stated = [&](const std::string& key, std::size_t count) {
    const auto line = file.find(lowerCase(key), 0, knetHeaderLines);
    if (!line) reject(file.name(), "this K-NET file lacks its line '{}'", key);
    const std::vector<double> numbers = numbersAmongWords(file[*line]);
    if (numbers.size() != count || *std::min_element(numbers.begin(), numbers.end()) < 0)
      reject(file.at(*line), "expected {} after '{}'", count == 1 ? "a number" : "a fraction such as 3920(gal)/6182761",
             key);
    return Stated<std::vector<double>>{numbers, file.at(*line)};
  };
  const auto rate = stated("Sampling Freq(Hz)", 1);
  const auto duration = stated("Duration Time(s)", 1);
  const auto scale = stated("Scale Factor", 2);
  const auto peak = stated("Max. Acc. (gal)", 1);
  const double factor = scale.value[0] / scale.value[1];
  if (!std::isnormal(factor) ||
      file.words(*file.find("scale factor", 0, knetHeaderLines)).find("(gal)") == std::string::npos)
    reject(scale.where, "expected a fraction such as 3920(gal)/6182761");
  const auto memo = file.find("memo", 0, knetHeaderLines);
  if (!memo) reject(file.name(), "this K-NET file lacks its line 'Memo.'");

  NetworkRecord record{rate.where, 1 / rate.value[0], "gal", {}, {{peak.value[0], peak.where}}};
  std::vector<double>& values = record.accelerations;
  for (int line = *memo + 1; line < file.size(); ++line) appendNumbers(file[line], file.at(line), values);
  // The duration is in whole seconds.
  if (const double length = sizeOf(values) * record.step; !(std::abs(length - duration.value[0]) < 1))
    reject(duration.where, "the header says {:g} s, but the file has {:g} s", duration.value[0], length);
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / std::max(1, sizeOf(values));
  for (double& value : values) value = factor * (value - mean);
  return record;
}

/// One channel of a CESMD V2 file: a header, and then its accelerations, velocities and displacements.
struct V2Channel {
  int number = 0;
  std::string direction;
  int firstLine = 0;
  int countLine = 0;
};

std::vector<V2Channel> findV2Channels(const NetworkFile& file) {
  static const std::regex label(R"(^chan(?:nel)? ?(\d{1,4}) ?: ?(.{0,20}?)(?: \(.*| from.*)?$)");
  std::vector<V2Channel> channels;
  if (!file.find("corrected accelerogram", 0, 5)) return channels;
  V2Channel next;
  for (int line = 0; line < file.size(); ++line) {
    if (file[line].find_first_of("cC") == std::string::npos) continue;
    const std::string words = file.words(line);
    if (std::smatch match; std::regex_search(words, match, label)) {
      next.number = std::stoi(match.str(1));
      next.direction = match.str(2);
    } else if (words.find("points of accel data") != std::string::npos) {
      next.countLine = line;
      if (next.number == 0) next.number = sizeOf(channels) + 1;
      channels.push_back(std::exchange(next, {.firstLine = line + 1}));
    }
  }
  return channels;
}

const V2Channel& chooseChannel(const std::vector<V2Channel>& channels, std::optional<int> wanted,
                               const std::string& name) {
  Names all;
  for (const V2Channel& channel : channels) all.push_back(fmt::format("{} ({})", channel.number, channel.direction));
  if (!wanted && channels.size() == 1) return channels[0];
  if (!wanted) reject(name, "it has the channels {}; choose one as channel, or --channel", join(all));
  const auto isWanted = [&](const V2Channel& channel) { return channel.number == *wanted; };
  const auto count = std::count_if(channels.begin(), channels.end(), isWanted);
  if (count == 0) reject(name, "it has no channel {}, but the channels {}", *wanted, join(all));
  if (count > 1) reject(name, "it has channel {} more than once; keep one station in a file", *wanted);
  return *std::find_if(channels.begin(), channels.end(), isWanted);
}

/// The format of the California Strong Motion Instrumentation Program. Its older files give no Fortran format.
NetworkRecord parseV2(const NetworkFile& file, const V2Channel& channel) {
  static const std::regex pattern(
      R"(^(\d+) points of accel data equally spaced at ([.\d]+) sec[.,]* (?:in |\(units: )([a-z/2]+)[^(]*(?:\(\d+[fe](\d\d?)\.)?)");
  const std::string where = file.at(channel.countLine);
  const std::string words = file.words(channel.countLine);
  std::smatch match;
  if (!std::regex_search(words, match, pattern))
    reject(where, "expected a line such as '4000 points of accel data equally spaced at .020 sec, in cm/sec2'");
  NetworkRecord record{where, parseNumber(match.str(2)).value_or(0), match.str(3)};
  const int width = match[4].matched ? std::stoi(match.str(4)) : 10;
  for (int line = channel.countLine + 1; line < file.size(); ++line) {
    // The velocities follow, or else the mark that ends a channel.
    if (file.words(line).find("points of") != std::string::npos || file[line].starts_with("/&")) break;
    appendNumbers(file[line], file.at(line), record.accelerations, width);
  }
  requireCount(record, parseNumber(match.str(1)).value_or(0), where);
  if (const auto peak = file.find("peak acceleration", channel.firstLine, channel.countLine)) {
    if (const auto numbers = numbersAmongWords(file[*peak]); !numbers.empty())
      record.peak = {std::abs(numbers[0]), file.at(*peak)};
  }
  return record;
}

/// The first line of the 48 integers of an SMC header, which follow 11 lines of text.
std::optional<int> findSmcIntegers(const NetworkFile& file) {
  static const std::regex kind(R"(^\d (unknown|(un)?corrected accel|velocity|displacement|response spec|fourier))");
  const int first = file.firstFilled(0);
  if (first == file.size() || !std::regex_search(file.words(first), kind)) return std::nullopt;
  for (int line = first + 1; line < std::min(file.size(), first + 30); ++line) {
    if (const auto numbers = numbersOfLine(file[line]); numbers && numbers->size() == 8) return line;
  }
  return std::nullopt;
}

/// The format of the United States Geological Survey. Its header holds 48 integers, 50 reals and lines of comment.
NetworkRecord parseSmc(const NetworkFile& file, int line, Reporter& reporter) {
  constexpr double undefinedReal = 1e38;
  const int first = file.firstFilled(0);
  const char kind = file.words(first)[0];
  if (kind != '1' && kind != '2')
    reject(file.at(first), "this SMC file holds '{}'; give an accelerogram", file.words(first).substr(2));
  if (kind == '1')
    reporter.warn(file.at(first) + ": this accelerogram is uncorrected, so the ground may drift; consider baseline");
  const std::string integersAt = file.at(line);
  const std::vector<double> integers = file.take(line, 48, 10);
  const std::string realsAt = file.at(line);
  const std::vector<double> reals = file.take(line, 50, 15);
  const double rate = reals[1];
  if (!(rate > 0 && rate < undefinedReal))
    reject(realsAt, "the header gives no sampling rate, so the step is uneven; give the corrected accelerogram");
  while (line < file.size() && (file.words(line).empty() || file.words(line).starts_with('|'))) ++line;
  NetworkRecord record{realsAt, 1 / rate, "cm/s2"};
  for (; line < file.size(); ++line) appendNumbers(file[line], file.at(line), record.accelerations, 10);
  requireCount(record, integers[16], integersAt);
  if (const double peak = std::max(std::abs(reals[29]), std::abs(reals[31])); peak < undefinedReal)
    record.peak = {peak, realsAt};
  return record;
}

}  // namespace

void requireNoChannel(std::optional<int> channel, const std::string& name) {
  if (channel) reject(name, "only a CESMD V2 file has channels to choose from; leave out the channel");
}

std::optional<NetworkRecord> parseNetworkRecord(const Names& lines, std::optional<int> channel, const std::string& name,
                                                Reporter& reporter) {
  const NetworkFile file(lines, name);
  if (const auto channels = findV2Channels(file); !channels.empty())
    return parseV2(file, chooseChannel(channels, channel, name));
  const auto smcIntegers = findSmcIntegers(file);
  if (!smcIntegers && !isKnet(file)) return std::nullopt;
  requireNoChannel(channel, name);
  return smcIntegers ? parseSmc(file, *smcIntegers, reporter) : parseKnet(file);
}

}  // namespace kingpost
