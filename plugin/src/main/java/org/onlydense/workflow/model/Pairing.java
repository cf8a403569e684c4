package org.onlydense.workflow.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.PeriodicBox;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;

/**
 * The particles of a run paired with those of a model, by id or else by order.
 *
 * @param reader gives the run's frames in its own order
 * @param places the model's particle for each of the run's, or -1 for one that appeared after the
 *     fit
 * @param late the run's particles that its first frame lacks
 */
record Pairing(
    Model model,
    Particles fitted,
    ParticleRun source,
    IntFunction<Snapshot> reader,
    int[] places,
    BitSet late) {

  /** Returns nothing if the run has other particles than the model's and those of an inlet. */
  static Optional<Pairing> of(
      Model model, Particles fitted, ParticleRun source, IntFunction<Snapshot> reader) {
    BitSet late = source.read(0, List.of()).absent();
    FittedRun own = model.runs().get(0);
    boolean inlet = !own.absent(own.history().times()[0]).isEmpty();
    long[] ours = fitted.ids();
    long[] theirs = source.ids();
    int count = fitted.body().size();
    int[] places = new int[source.particles()];
    Arrays.setAll(
        places,
        i ->
            ours == null || theirs == null
                ? (i < count ? i : -1)
                : Math.max(-1, Arrays.binarySearch(ours, theirs[i])));
    boolean paired =
        IntStream.range(0, places.length).allMatch(i -> places[i] >= 0 || inlet || late.get(i))
            && Arrays.stream(places).anyMatch(place -> place >= 0)
            && ((ours != null && theirs != null) || places.length >= count || inlet);
    return paired
        ? Optional.of(new Pairing(model, fitted, source, reader, places, late))
        : Optional.empty();
  }

  /**
   * Returns the run's frames on the model's particles, unless their positions show them to be
   * others.
   */
  Optional<IntFunction<Snapshot>> frames(boolean fromReference) {
    float[] offsets = offsets(fromReference);
    float[] atStart = offsets.clone();
    late.stream().forEach(i -> Arrays.fill(atStart, 3 * i, 3 * i + 3, 0));
    boolean coincide = ParticleMatch.isJitter(fitted.body(), atStart);
    boolean moves = Fields.of(model.fields()).moves();
    if (fromReference && coincide) {
      // A later particle has moved by the time that a run with fewer frames first shows it.
      return Optional.of(
          placed(late.isEmpty() || !moves ? null : Vectors.plus(offsets, -1, atStart)));
    }
    IntFunction<Snapshot> later = placed(offsets);
    boolean all = Arrays.stream(places).filter(place -> place >= 0).count() == fitted.body().size();
    return moves && (!fromReference || all) && (coincide || explains(later.apply(0)))
        ? Optional.of(later)
        : Optional.empty();
  }

  /** Returns the frames of what is known to be a part of the fitted run. */
  IntFunction<Snapshot> ownFrames() {
    return placed(offsets(source.displacementName() != null));
  }

  /** Returns first positions minus the model's reference, with the periods crossed on the way. */
  private float[] offsets(boolean fromReference) {
    double[] first = source.reference();
    double[] reference = fitted.body().positions();
    PeriodicBox box = fitted.normalization().box();
    float[] expected =
        box.isPeriodic() && !fromReference ? expected(source.times()[0]) : new float[0];
    float[] offsets = new float[first.length];
    double[] offset = new double[3];
    double[] miss = new double[3];
    for (int i = 0; i < places.length; i++) {
      if (places[i] < 0) {
        continue;
      }
      for (int a = 0; a < 3; a++) {
        offset[a] = first[3 * i + a] - reference[3 * places[i] + a];
        miss[a] =
            (expected.length == 0 || late.get(i) ? 0 : expected[3 * places[i] + a]) - offset[a];
      }
      for (int a = 0; a < 3 && box.isPeriodic(); a++) {
        double crossed = Math.rint(box.span(a, miss[0], miss[1], miss[2]));
        for (int c = 0; c <= a; c++) {
          offset[c] += crossed * box.edge(a, c);
        }
      }
      for (int a = 0; a < 3; a++) {
        offsets[3 * i + a] = (float) offset[a];
      }
    }
    return offsets;
  }

  /**
   * Returns the fitted displacement at a time; beyond the run, at the mean speed of its last
   * quarter.
   */
  private float[] expected(double time) {
    History history = model.runs().get(0).history();
    double end = history.end();
    double back = Math.max(history.interval(), history.duration() / 4);
    float[] inside = displacement(history, Math.max(history.times()[0], Math.min(time, end)));
    return time <= end
        ? inside
        : Vectors.plus(
            inside,
            (time - end) / back,
            Vectors.plus(inside, -1, displacement(history, end - back)));
  }

  private float[] displacement(History history, double time) {
    return model.decoder().decode(history.at(time)).get(motion());
  }

  private int motion() {
    return Fields.of(model.fields()).displacement().orElseThrow();
  }

  private boolean explains(Snapshot frame) {
    float[] truth = frame.values().get(motion());
    float[] guess = model.decoder().decode(model.decoder().encoder().encode(frame)).get(motion());
    return ParticleMatch.explains(guess, truth, frame.absent());
  }

  /** Returns the run's frames in the model's order, with any offsets added to the displacement. */
  private IntFunction<Snapshot> placed(float @Nullable [] offsets) {
    int count = fitted.body().size();
    boolean same =
        places.length == count && IntStream.range(0, count).allMatch(i -> places[i] == i);
    var match = new ParticleMatch(places, count);
    return (Run.Rereadable)
        frame -> {
          Snapshot own = reader.apply(frame);
          List<float[]> values = new ArrayList<>(own.values());
          if (offsets != null) {
            values.set(motion(), Vectors.plus(values.get(motion()), 1, offsets));
          }
          var shifted = new Snapshot(values, own.absent());
          return same ? shifted : match.reorder(shifted, model.fields().subList(0, values.size()));
        };
  }
}
