package org.onlydense.workflow.export;

import java.util.Arrays;
import java.util.Optional;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.rom.measure.Cloud;
import org.onlydense.rom.measure.Elements;

/** Presents frames, as users see them, to be measured. */
public final class Clouds {
  private Clouds() {}

  /** Returns the positions and masses in the frame that was built from a state. */
  public static Cloud of(Playback playback, Playback.State state, Frame frame) {
    Elements elements = playback.elements(state.time());
    return Cloud.of(
            frame.points().toDoubles(),
            Optional.ofNullable(playback.particles().massName())
                .flatMap(frame::pointArray)
                .map(masses -> playback.livingMasses(positive(masses), elements))
                .orElse(null),
            state.absent())
        .withElements(elements);
  }

  /** A model of a mass that wears away may overshoot. */
  private static double[] positive(DataArray masses) {
    return Arrays.stream(masses.toDoubles()).map(mass -> Math.max(0, mass)).toArray();
  }
}
