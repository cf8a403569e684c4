package org.onlydense.workflow.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.measure.Measurement;

/**
 * What was measured of one of a study's runs, in the form that the cache keeps.
 *
 * @param crossings null without planes
 * @param doubts why each wall that is not settled at the end is not
 * @param notes from its reading
 */
record RunReadings(
    Columns quantities,
    @Nullable Columns crossings,
    Map<String, String> doubts,
    List<String> warnings,
    List<String> notes) {
  record Columns(double[] times, Map<String, double[]> values) {
    static Columns of(Quantities found) {
      Map<String, double[]> values = new LinkedHashMap<>();
      found.values().forEach((quantity, series) -> values.put(quantity.toString(), series));
      return new Columns(found.times(), values);
    }

    Quantities parsed() {
      Map<Quantity, double[]> series = new LinkedHashMap<>();
      values.forEach((name, each) -> series.put(Quantity.of(name), each));
      return new Quantities(times, series);
    }
  }

  static RunReadings of(Measurement found, List<String> notes) {
    Map<String, String> doubts = new TreeMap<>();
    found.doubts().forEach((wall, why) -> doubts.put(wall.toString(), why));
    Quantities crossings = found.crossings();
    return new RunReadings(
        Columns.of(found.quantities()),
        crossings == null ? null : Columns.of(crossings),
        doubts,
        found.warnings(),
        notes);
  }
}
