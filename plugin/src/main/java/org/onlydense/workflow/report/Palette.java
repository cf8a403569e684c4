package org.onlydense.workflow.report;

import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Colour maps, given by evenly spaced stops. The first two follow viridis and inferno (CC0). */
public enum Palette {
  VALUES("440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725"),
  ERRORS("000004 210c4a 57106e 8a226a bc3754 e45a31 f98e09 f9cb35"),
  SIGNED("2166ac 67a9cf d1e5f0 e8e8e8 fddbc7 ef8a62 b2182b");

  /** Index 0 is the clear background; 1 to this are colours. */
  static final int LEVELS = 127;

  private final String stops;

  Palette(String stops) {
    this.stops = stops;
  }

  String css() {
    return Arrays.stream(stops.split(" ", -1))
        .map(stop -> "#" + stop)
        .collect(Collectors.joining(",", "linear-gradient(to right,", ")"));
  }

  IndexColorModel colours() {
    List<Integer> rgb =
        Arrays.stream(stops.split(" ", -1)).map(s -> Integer.parseInt(s, 16)).toList();
    byte[][] channels = new byte[3][LEVELS + 1];
    for (int level = 0; level < LEVELS; level++) {
      double at = level * (rgb.size() - 1.0) / (LEVELS - 1);
      int below = Math.min((int) at, rgb.size() - 2);
      for (int c = 0; c < 3; c++) {
        int from = (rgb.get(below) >> (16 - 8 * c)) & 255;
        int to = (rgb.get(below + 1) >> (16 - 8 * c)) & 255;
        channels[c][level + 1] = (byte) Math.round(from + (at - below) * (to - from));
      }
    }
    return new IndexColorModel(8, LEVELS + 1, channels[0], channels[1], channels[2], 0);
  }
}
