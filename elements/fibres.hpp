#pragma once

#include "elements/beam.hpp"
#include "elements/plasticity.hpp"
#include "elements/shell.hpp"
#include "materials/material.hpp"

namespace kingpost {

/// A shell or beam of von Mises metal. Its normal stresses are followed in fibres over the section at each point, and
/// its transverse shear and torsion stay elastic.
class Fibres final : public Plasticity {
 public:
  Fibres(const Shell& shell, double thickness, const Material& material);
  Fibres(const Beam& beam, const Section& section, const Material& material);

  /// Its variables have a column for each fibre: the stress, the back stress and the plastic strain.
  State unstressed() const override;
  Vector integrateStress(State& state, const Vector& deformation, Matrix* tangent, double floor) const override;
  /// The greatest von Mises stress and plastic strain of any fibre.
  static Vec2 peaksOf(const State& state);

 private:
  template <int N, int Strains>
  void integrateAt(Index point, const Vector& strains, State& state, Matrix* modulus, double floor) const;

  const MetalHardening* metal_;
  StrainField field_;
  Matrix modulus_;
  Vector moduli_;   ///< Of a fibre's components.
  Matrix mapping_;  ///< For each fibre in turn, its strains from the leading strains of the section.
  Vector weights_;
};

}  // namespace kingpost
