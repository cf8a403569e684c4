package org.onlydense.workflow.measure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MaterialPoint;
import org.onlydense.rom.measure.Mirrors;
import org.onlydense.workflow.export.ForecastTimes;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.Playback;

/**
 * The greatest and least values that each gauge has seen. A peak may last one frame, so every frame
 * is read.
 */
final class Peaks {
  private final Playback playback;

  /** The particle of each gauge, or -1 where there is no material. */
  private final int[] rows;

  private final Map<String, Double> seen = new LinkedHashMap<>();
  private int next;

  Peaks(Playback playback, Mirrors mirrors, List<List<Double>> gauges) {
    this.playback = playback;
    Body body = playback.particles().body();
    rows =
        gauges.stream()
            .mapToInt(
                place ->
                    MaterialPoint.nearest(mirrors.positions(body.positions()), place).orElse(-1))
            .map(image -> image < 0 ? image : image % body.size())
            .toArray();
  }

  /** Returns the gauges' quantities up to a state, which is no earlier than the last one. */
  Map<String, Double> upTo(Playback.State state) {
    if (rows.length == 0) {
      return Map.of();
    }
    double[] frames = playback.times();
    if (state.time() > playback.end() && playback instanceof ModelPlayback model) {
      double[] later = ForecastTimes.until(model.end(), state.time(), model.interval());
      frames = Vectors.join(frames, Arrays.copyOf(later, later.length - 1));
    }
    for (; next < frames.length && frames[next] <= state.time(); next++) {
      add(frames[next] == state.time() ? state : playback.at(frames[next]), seen);
    }
    // A time between frames changes no later reading.
    Map<String, Double> found = new LinkedHashMap<>(seen);
    add(state, found);
    return found;
  }

  private void add(Playback.State state, Map<String, Double> into) {
    for (int g = 0; g < rows.length; g++) {
      for (int f = 0; f < playback.fields().size(); f++) {
        Field field = playback.fields().get(f);
        int width = field.components();
        double value = Double.NaN;
        if (rows[g] >= 0 && !state.absent().get(rows[g])) {
          float[] own =
              Arrays.copyOfRange(state.values().get(f), width * rows[g], width * (rows[g] + 1));
          double[] whole = playback.particles().normalization().restore(field, own).toDoubles();
          value = width == 1 ? whole[0] : Vectors.norm(whole);
        }
        String name = "gauge" + (g + 1) + "." + field.name();
        into.merge(name + ".peak", value, (old, now) -> now > old || old.isNaN() ? now : old);
        if (width == 1) {
          into.merge(name + ".trough", value, (old, now) -> now < old || old.isNaN() ? now : old);
        }
      }
    }
  }

  /** Says which gauges lie in no material. */
  Stream<String> notes() {
    return IntStream.range(0, rows.length)
        .filter(g -> rows[g] < 0)
        .mapToObj(g -> "no particle starts near gauge" + (g + 1) + ", so it has no values");
  }
}
