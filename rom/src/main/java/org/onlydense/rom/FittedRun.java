package org.onlydense.rom;

import java.util.BitSet;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;

/**
 * A run that a model was fitted on.
 *
 * @param heldOut the frames that the basis never saw
 * @param departures for each particle the frame from which it stays absent, or the number of frames
 *     if it never leaves; empty if none does
 * @param births for each particle the frame in which it first appears; empty if all are there from
 *     the start
 * @param gaps three numbers for each absence in between: the particle, the first frame without it,
 *     and the frame of its return
 */
public record FittedRun(
    String name, History history, int[] heldOut, int[] departures, int[] births, int[] gaps) {

  /**
   * Returns the frame at a time, if there is one up to the rounding of a time that passed through
   * text.
   */
  public OptionalInt frameAt(double time) {
    double[] times = history.times();
    double slack = 1e-6 * history.duration() / times.length;
    int frame = Vectors.floorIndex(times, time + slack);
    return Math.abs(times[frame] - time) <= slack ? OptionalInt.of(frame) : OptionalInt.empty();
  }

  /** Tells whether every particle is there in every frame. */
  public boolean isComplete() {
    return departures.length + births.length + gaps.length == 0;
  }

  /**
   * Returns the absent particles at a time since the first frame, which may miss a frame by
   * rounding.
   */
  BitSet absentAfter(double elapsed) {
    double time = history.times()[0] + elapsed;
    OptionalInt frame = frameAt(time);
    return absent(frame.isPresent() ? history.times()[frame.getAsInt()] : time);
  }

  /** Returns the particles that are not there at a time: unborn, or gone. */
  public BitSet absent(double time) {
    int frame = Vectors.floorIndex(history.times(), time);
    var absent = new BitSet();
    IntStream.range(0, departures.length).filter(i -> departures[i] <= frame).forEach(absent::set);
    IntStream.range(0, births.length).filter(i -> births[i] > frame).forEach(absent::set);
    for (int at = 0; at < gaps.length; at += 3) {
      if (gaps[at + 1] <= frame && frame < gaps[at + 2]) {
        absent.set(gaps[at]);
      }
    }
    return absent;
  }

  boolean fits(int points) {
    return (departures.length == 0 || departures.length == points)
        && (births.length == 0 || births.length == points)
        && gaps.length % 3 == 0
        && IntStream.range(0, gaps.length / 3)
            .allMatch(g -> gaps[3 * g] >= 0 && gaps[3 * g] < points);
  }

  /** Makes a run from the absent particles of each of its frames. */
  static FittedRun of(
      String name, History history, int[] heldOut, int points, IntFunction<BitSet> absent) {
    int[] births = new int[0];
    int[] since = new int[0];
    IntStream.Builder gaps = IntStream.builder();
    var before = new BitSet();
    for (int j = 0; j < history.size(); j++) {
      BitSet now = absent.apply(j);
      before.xor(now);
      for (int i = before.nextSetBit(0); i >= 0; i = before.nextSetBit(i + 1)) {
        if (now.get(i)) {
          since = since.length == 0 ? new int[points] : since;
          since[i] = j;
        } else if (since[i] == 0) {
          births = births.length == 0 ? new int[points] : births;
          births[i] = j;
        } else {
          gaps.add(i).add(since[i]).add(j);
        }
      }
      before = (BitSet) now.clone();
    }
    int[] departures = new int[before.isEmpty() ? 0 : points];
    for (int i = 0; i < departures.length; i++) {
      departures[i] = before.get(i) ? since[i] : history.size();
    }
    return new FittedRun(name, history, heldOut, departures, births, gaps.build().toArray());
  }
}
