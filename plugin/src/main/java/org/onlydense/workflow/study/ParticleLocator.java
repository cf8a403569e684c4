package org.onlydense.workflow.study;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.model.ParticleMatch;

/**
 * Lines up the first frame of a simulation that is open in ParaView with a model's particles. Ids
 * and order are only a guess, since wrongly paired particles would give plausible, wrong errors.
 */
public final class ParticleLocator {

  /** The share of an interval within which a time counts as the run's start. */
  private static final double AT_START = 0.01;

  private final ModelPlayback playback;

  private final Body body;
  private final double[] positions;

  public ParticleLocator(ModelPlayback playback, double[] positions) {
    this.playback = playback;

    this.body = playback.particles().body();
    this.positions = positions;
  }

  /**
   * Returns where each particle is among the model's, or nothing for other particles of the body.
   *
   * @throws DataException if they are neither
   */
  public Optional<int[]> places(double time, Optional<int[]> guess) {
    if (guess.filter(this::coincide).isPresent()) {
      return guess;
    }

    double start = playback.times()[0];
    boolean moves = Fields.of(playback.fields()).moves();
    if (moves && Math.abs(time - start) > AT_START * playback.interval()) {
      if (guess.filter(this::explained).isPresent()) {
        return guess;
      }
      throw new DataException(
          "the simulation's particles are not the model's, so it must start in the reference shape, at time %s, and not at %s"
              .formatted(start, time));
    }
    int[] nearest = body.nearest(positions);
    if (coincide(nearest) && Arrays.stream(nearest).distinct().count() == nearest.length) {
      return Optional.of(nearest);
    }
    double outside = body.shareOutside(Body.of(positions));
    if (outside > ParticleMatch.MOST_OUTSIDE) {
      throw new DataException(
          "the simulation is not of the model's body: %d%% of its particles start outside it%s"
              .formatted(
                  Math.round(100 * outside),
                  playback instanceof DesignPlayback
                      ? "; set Run or Parameters to its design"
                      : ""));
    }
    return Optional.empty();
  }

  private double offset(int[] places, int index) {
    return positions[index] - body.positions()[3 * places[index / 3] + index % 3];
  }

  private boolean coincide(int[] places) {
    double reach = ParticleMatch.JITTER * body.spacing();
    return IntStream.range(0, positions.length).allMatch(i -> Math.abs(offset(places, i)) <= reach);
  }

  /** Tells whether the basis explains the offsets from these places as a displacement. */
  private boolean explained(int[] places) {
    List<Field> fields = playback.fields();
    int motion = Fields.of(fields).displacement().orElseThrow();
    List<float[]> values =
        fields.stream().map(f -> new float[places.length * f.components()]).toList();
    for (int i = 0; i < positions.length; i++) {
      values.get(motion)[i] = (float) offset(places, i);
    }
    Snapshot frame =
        new ParticleMatch(places, body.size()).reorder(new Snapshot(values, new BitSet()), fields);
    return ParticleMatch.explains(
        playback.project(frame).get(motion), frame.values().get(motion), frame.absent());
  }
}
