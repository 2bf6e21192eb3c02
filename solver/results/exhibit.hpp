#pragma once

#include <optional>

#include "solver/results/curve.hpp"

namespace kingpost {

struct Series {
  enum class Style { Line, Dots, Dashed };

  std::string name;
  Vector x;
  Vector y;
  Style style = Style::Line;
};

struct Plot {
  std::string xLabel;
  std::string yLabel;
  std::vector<Series> series;
  bool yDownwards = false;
  bool startsAtZero = false;  ///< Along x.
  double width = 380;
};

/// A vertical section through a model. A point is its distance along the section and its elevation.
struct SectionView {
  using Line = std::vector<Vec2>;

  std::string legend;
  /// The outline of each solid that is cut. The third component of each point is the value there.
  std::vector<std::vector<Vec3>> patches;
  std::vector<Line> structure;
  std::vector<std::pair<Vec2, Vec2>> arrows;  ///< A place and a vector. Only the ratios of their lengths count.
};

/// A piece of the report that an analysis lays out by itself. Whatever it has of these is shown in this order.
struct Exhibit {
  std::string heading;
  std::vector<Plot> plots;  ///< Side by side.
  std::string caption;
  std::string text;
  std::vector<Names> rows;             ///< A table, whose first row is its header.
  std::optional<SectionView> section;  ///< It takes the place of the plots.
};

inline Exhibit plotExhibit(std::vector<Plot> plots, std::string caption) {
  return {"", std::move(plots), std::move(caption)};
}

struct ShownColumn {
  const char* name;
  const char* heading;
  double factor = 1;
};

/// Some columns of a curve as the rows of a table.
std::vector<Names> rowsOf(const Curve& curve, const std::vector<ShownColumn>& columns);

/// Deflection, moment and shear against depth.
std::vector<Plot> emptyWallPlots();
/// Adds the columns of a wall's profile whose names start with `prefix`.
void addWallSeries(std::vector<Plot>& plots, const std::string& name, const Curve& profile,
                   const std::string& prefix = "");

}  // namespace kingpost
