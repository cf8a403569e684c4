package org.onlydense.rom.measure;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;

/**
 * What is measured besides the bodies: fragments, and the crossings of some planes.
 *
 * @param symmetry the planes in which the run is mirrored first
 */
public record MeasureOptions(
    FragmentRule fragments, List<Plane> planes, List<Mirrors.Mirror> symmetry, Criteria criteria) {
  public static final MeasureOptions DEFAULT =
      new MeasureOptions(
          new FragmentRule(null, Linking.MIN_PARTICLES), List.of(), List.of(), Criteria.DEFAULT);

  /**
   * What makes a fragment.
   *
   * @param link null for 1.5 particle spacings
   */
  public record FragmentRule(@Nullable Double link, int minParticles) {
    public FragmentRule {
      if ((link != null && !(link > 0)) || minParticles < 1) {
        throw new DataException(
            "the link length and a fragment's fewest particles must be positive");
      }
    }
  }

  public MeasureOptions {

    if (symmetry.stream().mapToInt(Mirrors.Mirror::axis).distinct().count() < symmetry.size()) {
      throw new DataException("a symmetry has at most one plane for each axis");
    }
  }

  public MeasureOptions withFragments(FragmentRule rule) {
    return new MeasureOptions(rule, planes, symmetry, criteria);
  }

  public MeasureOptions withPlanes(List<Plane> others) {
    return new MeasureOptions(fragments, others, symmetry, criteria);
  }

  public MeasureOptions withSymmetry(List<Mirrors.Mirror> mirrors) {
    return new MeasureOptions(fragments, planes, mirrors, criteria);
  }
}
