package org.onlydense.workflow.study;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.workflow.text.NumberText;

/**
 * Finds the runs of a study whose solver died or went unstable, by comparing each with the others.
 * A lone run is compared with its own earlier frames. Another regime, such as a ricochet or a
 * spray, gains no energy from nowhere, and so passes.
 */
public record Screening(List<ShapedRun> runs, List<Vitals> vitals, int field) {
  /** Runs whose energy grows by less than this have no source of it. */
  private static final double UNPOWERED = 1.1;

  // By how much more than in the others the energy may grow, where the fastest particles have left
  // their neighbours.
  private static final double GAIN = 1.2;
  private static final double POWERED_GAIN = 10;

  /** The same where they move with their neighbours. */
  private static final double SMOOTH_GAIN = 100;

  /** No jet is this many times as fast as what made it. */
  private static final double JET = 8;

  /**
   * A particle has left its neighbours if it differs from their mean by this share of its own
   * speed.
   */
  private static final double ROUGH = 0.4;

  /**
   * An instability is traced back for as long as it shrinks by this factor in a twentieth of the
   * run.
   */
  private static final double SHRINKS = 1.15;

  /**
   * What is wrong with a run.
   *
   * @param frames how many of its first frames are sound
   */
  public record Finding(int frames, boolean unstable, String why) {
    Run sound(Run run) {
      return new Run(
          run.name(), Arrays.copyOf(run.times(), frames), run.parameters(), run.frames());
    }

    String warning(String input) {
      return "%s %s. Only its first %d frames are used, and it has no final values; --trust-runs takes every run as it is"
          .formatted(input, why, frames);
    }
  }

  /** Examines a run by itself, by its velocity. */
  public static Optional<Finding> alone(Run run, Body body, int field) {
    return new Screening(
            List.of(new ShapedRun(run, body.size(), () -> body)),
            List.of(Vitals.sample(run, body, field)),
            field)
        .examine(0, null);
  }

  /** Examines a run, which ends at a {@code fault} if its later frames could not be read. */
  Optional<Finding> examine(int run, @Nullable InputException fault) {
    boolean comparable = runs.size() >= 3;
    Optional<Finding> found = comparable ? emptied(run).or(() -> unstable(run)) : unstable(run);
    return found
        .or(() -> Optional.ofNullable(fault).map(cause -> unreadable(run, cause)))
        .or(() -> comparable ? cutShort(run) : Optional.empty());
  }

  private Finding unreadable(int run, InputException fault) {
    // The bare fault, without its advice to choose frames.
    InputException bare = fault.getCause() instanceof InputException cause ? cause : fault;
    int frames = times(run).length;
    return new Finding(
        frames,
        !bare.mayBeUnfinished(),
        "cannot be read after time %s (%s)"
            .formatted(NumberText.brief(times(run)[frames - 1]), bare.getMessage()));
  }

  /** Returns what three quarters of the other runs stay within. */
  private double usual(int run, ToDoubleFunction<Vitals> value) {
    double[] sorted =
        others(run).mapToDouble(other -> value.applyAsDouble(vitals.get(other))).sorted().toArray();
    return sorted[3 * (sorted.length - 1) / 4];
  }

  private IntStream others(int run) {
    return IntStream.range(0, runs.size()).filter(other -> other != run);
  }

  private double[] times(int run) {
    return runs.get(run).run().times();
  }

  private Vitals everyFrame(int run) {
    return Vitals.of(
        runs.get(run).run(),
        runs.get(run).body().get(),
        field,
        IntStream.range(0, times(run).length).toArray());
  }

  /** A solver may delete the particles that diverge, or that leave its domain. */
  private Optional<Finding> emptied(int run) {
    double usual = -usual(run, other -> -other.lastPresent());
    if (vitals.get(run).lastPresent() >= 0.1 * usual) {
      return Optional.empty();
    }
    Vitals all = everyFrame(run);
    int last =
        IntStream.range(0, all.frames().length)
            .filter(j -> all.present()[j] >= 0.9 * usual)
            .max()
            .orElse(0);
    return unstable(run, all)
        .or(
            () ->
                Optional.of(
                    new Finding(
                        last + 1,
                        true,
                        "loses nearly all its particles after time "
                            + NumberText.brief(times(run)[last])
                            + ", as no other run does")));
  }

  private Optional<Finding> unstable(int run) {
    Vitals own = vitals.get(run);
    return IntStream.range(0, own.frames().length).anyMatch(suspect(run, own, true))
        ? unstable(run, everyFrame(run))
        : Optional.empty();
  }

  private IntPredicate suspect(int run, Vitals own, boolean rough) {
    if (runs.size() < 3) {
      // With nothing to compare with, energy may have a source. So the growth must be wild, and
      // last to the end.
      int last = own.frames().length - 1;
      return j ->
          rough
              && own.energies()[last] >= own.energies()[j] / 2
              && own.growth(own.energies(), j)
                  > (own.growth(own.peaks(), j) > JET ? GAIN : SMOOTH_GAIN);
    }
    double growth = Math.max(1, usual(run, other -> other.growth(other.energies())));
    double speeding = Math.max(1, usual(run, other -> other.growth(other.peaks())));
    boolean powered = growth > UNPOWERED;
    // Where energy has a source, a run that merely starts late grows fast too.
    double floor = powered ? POWERED_GAIN * usual(run, Vitals::greatestEnergy) : 0;
    double gain = !rough ? SMOOTH_GAIN : powered ? POWERED_GAIN : GAIN;
    return j ->
        own.energies()[j] > floor
            && (own.growth(own.energies(), j) > gain * growth
                || (rough && own.growth(own.peaks(), j) > JET * speeding));
  }

  private Optional<Finding> unstable(int run, Vitals all) {
    int[] suspects =
        IntStream.range(0, all.frames().length).filter(suspect(run, all, true)).toArray();
    if (suspects.length == 0) {
      return Optional.empty();
    }
    int worst =
        IntStream.of(suspects)
            .boxed()
            .max(Comparator.comparingDouble(j -> all.peaks()[j]))
            .orElseThrow();
    ShapedRun own = runs.get(run);
    var culprits = new Culprits(own.run(), own.body().get(), field, worst);
    boolean rough = culprits.stray(worst) > ROUGH * culprits.speed(worst);
    if (!rough && IntStream.of(suspects).noneMatch(suspect(run, all, false))) {
      return Optional.empty();
    }
    IntToDoubleFunction size = rough ? culprits::stray : culprits::speed;
    int stride = Math.max(1, all.frames().length / 20);
    int onset = suspects[0];
    while (onset >= stride
        && SHRINKS * size.applyAsDouble(onset - stride) < size.applyAsDouble(onset)) {
      onset -= stride;
    }
    int frames = Math.max(1, Math.min(onset, suspects[0] - 1));
    return Optional.of(
        new Finding(
            frames,
            true,
            "seems to go unstable after time %s: its fastest particle reaches %s, from %s"
                .formatted(
                    NumberText.brief(times(run)[frames - 1]),
                    NumberText.brief(all.peaks()[worst]),
                    NumberText.brief(all.peaks()[frames - 1]))));
  }

  private double duration(int run) {
    return times(run)[times(run).length - 1] - times(run)[0];
  }

  /**
   * Lengths may differ by design. So a run is short only if it also lacks frames that most others
   * have, or has not half of a length that they share.
   */
  private Optional<Finding> cutShort(int run) {
    double[] durations = others(run).mapToDouble(this::duration).sorted().toArray();
    double[] counts = others(run).mapToDouble(other -> times(other).length).sorted().toArray();
    double usual = durations[durations.length / 2];
    boolean cut =
        (times(run).length < 0.95 * shared(counts) && duration(run) < 0.95 * usual)
            || 2 * duration(run) < shared(durations)
            || (3 * duration(run) < durations[0] && 3 * times(run).length < counts[0]);
    return cut
        ? Optional.of(
            new Finding(
                times(run).length,
                false,
                "seems cut short: it lasts %s, and most runs %s"
                    .formatted(NumberText.brief(duration(run)), NumberText.brief(usual))))
        : Optional.empty();
  }

  /** Returns the value that two thirds of some ascending ones have to within 2%, or NaN. */
  private static double shared(double[] sorted) {
    double middle = sorted[sorted.length / 2];
    return 3
                * Arrays.stream(sorted)
                    .filter(value -> Math.abs(value - middle) <= 0.02 * middle)
                    .count()
            >= 2L * sorted.length
        ? middle
        : Double.NaN;
  }
}
