package org.onlydense.rom.measure;

import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;

/**
 * What is measured besides the bodies: fragments, and the crossings of some planes.
 *
 * @param symmetry the planes in which the run is mirrored first
 * @param form what else is known of the whole that the run stands for
 * @param gauges the material points, each as x, y and z at the start, whose peaks are kept
 */
public record MeasureOptions(
    FragmentRule fragments,
    List<Plane> planes,
    List<Mirrors.Mirror> symmetry,
    Criteria criteria,
    Form form,
    List<List<Double>> gauges) {
  public static final MeasureOptions DEFAULT =
      new MeasureOptions(
          new FragmentRule(null, Linking.MIN_PARTICLES),
          List.of(),
          List.of(),
          Criteria.DEFAULT,
          Form.UNSTATED,
          List.of());

  /** What a run stands for. */
  public enum Form {
    /** Nobody has said, so its shape and its masses are looked at. */
    UNSTATED,
    /** Itself, with its images in the planes of symmetry if there are any. */
    STATED,
    /**
     * The body that it sweeps out round the x axis, and so on. Each particle has the mass of its
     * ring.
     */
    ABOUT_X,
    ABOUT_Y,
    ABOUT_Z;

    /** Returns the axis of revolution, from 0 to 2. */
    public OptionalInt axis() {
      return switch (this) {
        case ABOUT_X -> OptionalInt.of(0);
        case ABOUT_Y -> OptionalInt.of(1);
        case ABOUT_Z -> OptionalInt.of(2);
        case UNSTATED, STATED -> OptionalInt.empty();
      };
    }
  }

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
    // A model's file need not have the key.
    gauges = Objects.requireNonNullElse(gauges, List.of());
    if (!gauges.stream()
        .allMatch(
            point ->
                point.size() == 3
                    && point.stream().allMatch(x -> x != null && Double.isFinite(x)))) {
      throw new DataException("a gauge needs three finite coordinates");
    }

    if (symmetry.stream().mapToInt(Mirrors.Mirror::axis).distinct().count() < symmetry.size()) {
      throw new DataException("a symmetry has at most one plane for each axis");
    }
  }

  public MeasureOptions withFragments(FragmentRule rule) {
    return new MeasureOptions(rule, planes, symmetry, criteria, form, gauges);
  }

  public MeasureOptions withPlanes(List<Plane> others) {
    return new MeasureOptions(fragments, others, symmetry, criteria, form, gauges);
  }

  public MeasureOptions withSymmetry(List<Mirrors.Mirror> mirrors) {
    return new MeasureOptions(fragments, planes, mirrors, criteria, Form.STATED, gauges);
  }

  public MeasureOptions withForm(Form other) {
    return new MeasureOptions(fragments, planes, symmetry, criteria, other, gauges);
  }

  public MeasureOptions withGauges(List<List<Double>> points) {
    return new MeasureOptions(fragments, planes, symmetry, criteria, form, points);
  }
}
