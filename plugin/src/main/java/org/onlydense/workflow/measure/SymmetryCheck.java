package org.onlydense.workflow.measure;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Bodies;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.Mirrors;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.RunPlayback;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.ModelAtPoints;

/**
 * Measures a run that may be a half or a quarter of a shot, where nobody has said. It is if the
 * projectile and a wall end flush on a plane along the shot, which nothing crosses. It is then
 * measured both ways, and a value is known where the two agree.
 */
public final class SymmetryCheck {
  private static final String KEY = "flush";
  private static final double AGREE = 0.02;
  private static final double STRAYS = 0.02;
  private static final double BROADER = 1.5;
  private static final Pattern SUM =
      Pattern.compile("mass|[a-z]+(Mass|Momentum|Energy)|momentum(\\.[xyz])?");

  private final Playback playback;
  private final Body body;

  private SymmetryCheck(Playback playback) {
    this.playback = playback;
    body = playback.particles().body();
  }

  public static Measurement measure(
      Playback playback,
      InputRoles roles,
      MeasureOptions options,
      double[] times,
      Progress progress) {
    var measurer = new Measurer(playback, roles, options);
    Measurement found = measurer.measure(times, progress);
    Revolution revolution = measurer.revolution().orElse(null);
    if (revolution != null && !found.quantities().walls().isEmpty()) {
      MeasureOptions section =
          options.withSymmetry(List.of(new Mirrors.Mirror(revolution.radial(), 0)));
      Quantities both =
          new Measurer(playback, roles, section).measure(times, progress).quantities();
      return found.doubting(
          (quantity, time) ->
              (quantity.is(Aspect.RESIDUAL_SPEED) || quantity.is(Aspect.HOLE_DIAMETER))
                      && !agree(found.quantities(), both, quantity, time)
                  ? Optional.of(Revolution.OF_SECTION)
                  : Optional.empty());
    }
    boolean open = options.form() == MeasureOptions.Form.UNSTATED && options.symmetry().isEmpty();
    List<Mirrors.Mirror> planes =
        open ? new SymmetryCheck(playback).planes(found.quantities().walls()) : List.of();
    if (planes.isEmpty()) {
      return found;
    }
    String doubt = doubt(planes);
    MeasureOptions mirrored = options.withSymmetry(planes);
    if (!RunMeasurer.fits(playback.particles().body().size(), mirrored, 2)) {
      throw new DataException(doubt);
    }
    Quantities whole =
        new Measurer(playback, roles, mirrored).measure(times, progress).quantities();
    // The sums of a half mesh are kept, since they are the ones that its solver reports for its
    // parts.
    boolean halfMesh = planes.size() == 1 && playback.elements(times[0]).ends().length > 0;
    progress.warn(
        doubt
            + (halfMesh
                ? ". Masses, momenta, energies and fragments are those of the half"
                : ". What depends on that is unknown"));
    return found.doubting(
        (quantity, time) -> {
          boolean kept =
              quantity.is(Aspect.PARTICLES)
                  || agree(found.quantities(), whole, quantity, time)
                  || (halfMesh
                      && (quantity.isOf(Kind.FRAGMENTS) || SUM.matcher(quantity.what()).matches()));
          return kept ? Optional.empty() : Optional.of(doubt);
        });
  }

  /**
   * Tells whether some options sweep a model's particles round the same axis as its fit did, or
   * both round none.
   */
  public static boolean revolvesAlike(Model model, MeasureOptions options) {
    return Revolution.of(model.body(), options)
        .equals(Revolution.of(model.body(), model.measureOptions()));
  }

  private static String doubt(List<Mirrors.Mirror> planes) {
    return "the bodies end flush on %s, as in a %s model; pass --symmetry %1$s for the whole, or --symmetry none"
        .formatted(
            planes.stream().map(Mirrors.Mirror::label).collect(Collectors.joining(",")),
            planes.size() == 1 ? "half" : "quarter");
  }

  /** Returns the doubt that a study's runs are parts of a whole, if one of them gives it. */
  public static @Nullable String ofStudy(
      Supplier<Playback> run, MeasureOptions options, List<Owner> walls) {
    List<Mirrors.Mirror> planes =
        options.form() == MeasureOptions.Form.UNSTATED
                && options.symmetry().isEmpty()
                && !walls.isEmpty()
            ? new SymmetryCheck(run.get()).planes(walls)
            : List.of();
    return planes.isEmpty() ? null : doubt(planes);
  }

  /** Keeps that doubt in a study's model. */
  public static void attachTo(Model model, List<Owner> walls) {
    Attachments.of(model)
        .put(
            KEY,
            ofStudy(
                () -> RunPlayback.of(ModelAtPoints.of(model), 0), model.measureOptions(), walls));
  }

  static @Nullable String stored(Model model) {
    Attachments stored = Attachments.of(model);
    return stored.has(KEY) ? stored.text(KEY) : null;
  }

  /** Tells whether a quantity is the same for a part and the whole. */
  static boolean isOfPartToo(Quantity quantity) {
    return quantity.isYesOrNo() || quantity.is(Aspect.CRATER_DEPTH) || quantity.field().isPresent();
  }

  private static boolean agree(Quantities part, Quantities whole, Quantity quantity, int time) {
    double own = part.series(quantity)[time];
    double other = whole.series(quantity)[time];
    return Double.isNaN(own) || Math.abs(own - other) <= AGREE * Math.abs(other);
  }

  private List<Mirrors.Mirror> planes(List<Owner> walls) {
    if (walls.isEmpty() || !Fields.of(playback.fields()).moves()) {
      return List.of();
    }
    Bodies bodies = playback.particles().bodies();
    int[] numbers = bodies.numbers();
    Map<Boolean, List<int[]>> parts =
        IntStream.range(0, numbers.length)
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    label -> walls.contains(new Owner(Kind.BODY, numbers[label])),
                    Collectors.mapping(
                        label ->
                            IntStream.range(0, body.size())
                                .filter(i -> bodies.labels()[i] == label)
                                .toArray(),
                        Collectors.toList())));
    List<Mirrors.Mirror> planes = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      for (int side = -1;
          side <= 1 && playback.particles().normalization().box().periods()[axis] == 0;
          side += 2) {
        plane(parts.getOrDefault(true, List.of()), parts.getOrDefault(false, List.of()), axis, side)
            .ifPresent(planes::add);
      }
    }
    return planes.stream().mapToInt(Mirrors.Mirror::axis).distinct().count() == planes.size()
        ? planes
        : List.of();
  }

  /** Looks at the end from which the run extends in the direction {@code side}. */
  private Optional<Mirrors.Mirror> plane(
      List<int[]> walls, List<int[]> projectiles, int axis, int side) {
    IntToDoubleFunction height = i -> side * body.positions()[3 * i + axis];
    double floor = IntStream.range(0, body.size()).mapToDouble(height).min().orElseThrow();
    for (int[] projectile : projectiles) {
      DoubleSummaryStatistics own =
          IntStream.of(projectile).mapToDouble(height).summaryStatistics();
      double width = own.getMax() - own.getMin();
      if (projectile.length < 10 || own.getMin() - floor >= width) {
        continue;
      }
      double gap = body.spacing(body.label(projectile[0]), 1);
      boolean flush =
          own.getMin() - floor <= 0.6 * gap
              && walls.stream()
                  .anyMatch(
                      wall -> {
                        DoubleSummaryStatistics other =
                            IntStream.of(wall).mapToDouble(height).summaryStatistics();
                        return other.getMax() - floor + gap >= BROADER * (width + gap)
                            && other.getMin() - floor <= 0.6 * body.spacing(body.label(wall[0]), 1);
                      });
      if (flush && fliesAlong(projectile, axis) && staysAbove(axis, side, floor - gap)) {
        boolean nodes = playback.elements(playback.times()[0]).ends().length > 0;
        double at = floor >= -1e-3 * gap && floor <= gap ? 0 : nodes ? floor : floor - gap / 2;
        return Optional.of(
            new Mirrors.Mirror(
                axis, Double.parseDouble(Float.toString((float) (side * at))) + 0.0));
      }
    }
    return Optional.empty();
  }

  private float[] displacement(Playback.State state) {
    return state.values().get(Fields.of(playback.fields()).displacement().orElseThrow());
  }

  private boolean fliesAlong(int[] projectile, int axis) {
    float[] moves = displacement(playback.at(playback.times()[1]));
    double[] sum =
        IntStream.range(0, 3)
            .mapToDouble(a -> IntStream.of(projectile).mapToDouble(i -> moves[3 * i + a]).sum())
            .toArray();
    return Math.abs(sum[axis]) <= 0.3 * Vectors.norm(sum);
  }

  private boolean staysAbove(int axis, int side, double floor) {
    float[] moves = displacement(playback.at(playback.end()));
    return IntStream.range(0, body.size())
            .filter(i -> side * (body.positions()[3 * i + axis] + moves[3 * i + axis]) < floor)
            .count()
        <= STRAYS * body.size();
  }
}
