package org.onlydense.rom.forecast;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.walls.FlowShare;

/** How a model continues a run past its last frame. */
public interface ForecastMethod {
  Evolution start(
      List<Field> fields,
      List<History> fitted,
      Forecast.Points points,
      History past,
      Anchor anchor);

  /** Names what moves the particles, and then what moves the other fields, where there are any. */
  List<String> names();

  /** Tells whether it treats particles one by one, and so needs to start from them. */
  boolean followsParticles();

  /** Adds to the anchor of an observed run what else this method needs of its last frames. */
  default Anchor complete(
      Anchor anchor, List<Field> fields, Body body, History past, Frames frames) {
    return anchor;
  }

  /** Returns how much a forecast among walls follows a flow, if at all. */
  default @Nullable FlowShare flow() {
    return null;
  }

  /** Returns the rate of displacement per unit of stored velocity. */
  default double pace() {
    return 1;
  }

  void write(Section section);
}
