package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.List;

/** The files of one frame. */
record Step(double time, List<Part> parts) {
  Path file() {
    return parts.get(0).file();
  }

  Step at(double newTime) {
    return new Step(newTime, parts);
  }
}
