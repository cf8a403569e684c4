package org.onlydense.rom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.fit.BoundFitter;
import org.onlydense.rom.fit.FitSettings;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.metrics.WorstError;
import org.onlydense.rom.snapshots.ErrorTally;
import org.onlydense.rom.snapshots.FieldStatistics;
import org.onlydense.rom.snapshots.Staging;

/**
 * A model's stored frames, with their corrections, compared with a run value by value. A {@link
 * Run} has only the modelled fields, so this says nothing of ids, reference positions or other
 * arrays.
 *
 * @param frames how many of the run's frames are at a time that the model stores
 * @param otherFrames how many are not
 * @param storedFrames how many the model has of that run
 * @param lostParticles in how many frames the run has particles that the model marks as absent
 */
public record BoundCheck(
    int frames, int otherFrames, int storedFrames, int lostParticles, List<FieldCheck> fields) {
  /** The errors of a field that has a bound. */
  public record FieldCheck(String name, double bound, WorstError worst, boolean holds) {}

  /** Sums up errors that the caller finds, for a comparison of its own. */
  public static final class Tally {
    private final List<ErrorTally> fields;
    private final int particles;

    public Tally(Model model) {
      fields = model.tallies();
      particles = model.body().size();
    }

    /** Adds the finite errors of a field in a frame, which has values for every fitted particle. */
    public void add(int frame, int field, float[] errors, BitSet absent) {
      fields.get(field).add(frame, 0, particles, errors, absent);
    }

    /** Returns the worst errors of a field, in a run that has frames at these times. */
    public WorstError worst(int field, double[] times) {
      return fields.get(field).worst(List.of(Run.of("", times, j -> Snapshot.of())));
    }
  }

  /** Tells whether frames were compared, and every value was within its bound. */
  public boolean holds() {
    return frames > 0 && lostParticles == 0 && fields.stream().allMatch(FieldCheck::holds);
  }

  /**
   * Compares a run that is given at the fitted particles with one of the model's, counted from 0.
   * There is nothing to check if the model has no bound.
   */
  public static Optional<BoundCheck> of(Model model, int index, Run run, Progress progress) {
    if (!model.isBounded()) {
      return Optional.empty();
    }
    FittedRun fitted = model.runs().get(index);
    List<ErrorTally> tallies = model.tallies();
    int frames = 0;
    int lost = 0;
    for (int j = 0; j < run.times().length; j++) {
      OptionalInt stored = fitted.frameAt(run.times()[j]);
      if (stored.isPresent()) {
        Snapshot truth = Staging.checked(run, j, model.fields(), model.body().size());
        List<float[]> errors = model.frame(index, stored.getAsInt());
        for (int f = 0; f < errors.size(); f++) {
          Loops.add(errors.get(f), -1, truth.values().get(f));
          tallies.get(f).add(j, 0, model.body().size(), errors.get(f), truth.absent());
        }
        BitSet missing = fitted.absent(fitted.history().times()[stored.getAsInt()]);
        missing.andNot(truth.absent());
        lost += missing.isEmpty() ? 0 : 1;
        frames++;
      }
      progress.update("Checking the bounds", (j + 1.0) / run.times().length);
    }
    List<FieldCheck> fields = new ArrayList<>();
    for (int f = 0; f < tallies.size() && frames > 0; f++) {
      Double bound = model.report().fields().get(f).bound();
      WorstError worst = tallies.get(f).worst(List.of(run));
      if (bound != null) {
        fields.add(
            new FieldCheck(model.fields().get(f).name(), bound, worst, worst.component() <= bound));
      }
    }
    return Optional.of(
        new BoundCheck(frames, run.times().length - frames, fitted.history().size(), lost, fields));
  }

  /**
   * Says what a fit of some fields would hold less well than a model does, if anything. A share of
   * the range counts for the model's own frames, so it is no looser when the run has grown.
   */
  public static Optional<String> looser(
      Model model, List<Field> fields, FitOptions options, String input) {
    FitSettings.@Nullable Bound[] asked = BoundFitter.byField(fields, options.settings(), input);
    if (Arrays.stream(asked).allMatch(Objects::isNull)) {
      return Optional.of("would have none");
    }
    double[] ranges = new double[0];
    for (int f = 0; f < model.fields().size(); f++) {
      String name = model.fields().get(f).name();
      int twin = fields.indexOf(model.fields().get(f));
      Double bound = model.report().fields().get(f).bound();
      if (twin < 0) {
        return Optional.of("would lack '" + name + "'");
      }
      FitSettings.Bound next = asked[twin];
      if (bound == null) {
        continue;
      }
      if (next == null) {
        return Optional.of("would have no bound on '" + name + "'");
      }
      ranges = next.relative() && ranges.length == 0 ? ranges(model) : ranges;
      // The decoded range is within two bounds of the true one.
      if (next.value() * (next.relative() ? ranges[f] - 2 * bound : 1) > bound * (1 + 1e-6)) {
        return Optional.of("would have a looser bound on '" + name + "'");
      }
    }
    return Optional.empty();
  }

  private static double[] ranges(Model model) {
    List<DoubleSummaryStatistics> values =
        Stream.generate(DoubleSummaryStatistics::new).limit(model.fields().size()).toList();
    for (int r = 0; r < model.runs().size(); r++) {
      FittedRun run = model.runs().get(r);
      for (int j = 0; j < run.history().size(); j++) {
        List<float[]> frame = model.frame(r, j);
        BitSet absent = run.absent(run.history().times()[j]);
        for (int f = 0; f < frame.size(); f++) {
          FieldStatistics found =
              FieldStatistics.of(frame.get(f), model.fields().get(f).components(), absent);
          if (!found.isEmpty()) {
            DoubleStream.of(found.least(), found.greatest()).forEach(values.get(f));
          }
        }
      }
    }
    return values.stream().mapToDouble(range -> range.getMax() - range.getMin()).toArray();
  }
}
