package org.onlydense.workflow.export;

import java.util.Optional;
import org.onlydense.io.Frame;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.measure.Cloud;
import org.onlydense.rom.measure.Elements;

/** Presents frames, as users see them, to be measured. */
public final class Clouds {
  private Clouds() {}

  /** Returns the array that holds the masses: a constant one, or else a field that changes. */
  public static Optional<String> massName(Playback playback) {
    return Optional.ofNullable(playback.particles().massName())
        .or(
            () ->
                playback.fields().stream()
                    .filter(field -> field.components() == 1)
                    .map(Field::name)
                    .filter(name -> name.matches("(?i)m|(mp|particle)?[_ ]?mass(es)?"))
                    .findFirst());
  }

  /** Returns the positions and masses in the frame that was built from a state. */
  public static Cloud of(Playback playback, Playback.State state, Frame frame) {
    Elements elements = playback.elements(state.time());
    return Cloud.of(
            frame.points().toDoubles(),
            massName(playback)
                .flatMap(frame::pointArray)
                .map(masses -> playback.livingMasses(masses.toDoubles(), elements))
                .orElse(null),
            state.absent())
        .withElements(elements);
  }
}
