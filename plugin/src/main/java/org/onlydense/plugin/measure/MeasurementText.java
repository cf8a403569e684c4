package org.onlydense.plugin.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.plugin.text.Tables;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.Outcome;
import org.onlydense.rom.measure.Quantities;

/** A measurement as tables for a terminal. JSON and CSV hold what these leave out. */
public final class MeasurementText {
  /** The number of times that the text shows. */
  public static final int TIMES = 9;

  /** As many bodies as fit a line beside the whole. */
  private static final int BODIES = 5;

  private static final int FRAGMENTS = 10;

  private final Measurement measurement;
  private final Quantities quantities;
  private final StringBuilder text = new StringBuilder();

  private MeasurementText(Measurement measurement) {
    this.measurement = measurement;
    this.quantities = measurement.quantities();
  }

  public static String of(Measurement measurement) {
    var tables = new MeasurementText(measurement);
    tables.bodies();
    tables.outcomes();
    tables.fragments();
    tables.planes();
    tables.history();
    Estimates fromRuns = measurement.fromRuns();
    if (fromRuns != null) {
      tables
          .text
          .insert(0, "Measured on the predicted particles\n\n")
          .append(
              "\nPredicted from the runs' own values at "
                  + fromRuns.when()
                  + ", as optimize does\n")
          .append(fromRuns.table());
    }
    return tables.text.toString();
  }

  /** Returns the bodies or planes that quantities are named after. */
  static List<String> owners(Quantities quantities, String kind) {
    return quantities.values().keySet().stream()
        .filter(name -> name.matches(kind + "-?\\d+\\.particles"))
        .map(name -> name.substring(0, name.indexOf('.')))
        .toList();
  }

  /**
   * Returns the few quantities that sum a run up: each body's speed, the fragments, and what has
   * crossed each plane. Without motion they are the largest value of each field.
   */
  public static List<String> headlines(Quantities quantities) {
    List<String> names = new ArrayList<>();
    owners(quantities, "body").stream().limit(BODIES).forEach(body -> names.add(body + ".speed"));
    names.addAll(List.of("total.velocity.max", "fragments.count", "fragments.largest.mass"));
    owners(quantities, "plane")
        .forEach(
            plane ->
                names.addAll(
                    List.of(plane + ".mass", plane.replace("plane", "load") + ".fragmentMass")));
    names.retainAll(quantities.values().keySet());
    return quantities.values().containsKey("fragments.count")
        ? names
        : quantities.values().keySet().stream()
            .filter(name -> name.startsWith("total.") && name.endsWith(".max"))
            .toList();
  }

  private void bodies() {
    List<String> bodies = owners(quantities, "body");
    text.append("At time ").append(NumberText.brief(quantities.end()));
    if (bodies.size() > BODIES) {
      text.append(" (%d of %d bodies; --csv has all)".formatted(BODIES, bodies.size()));
    }
    text.append('\n');
    columns(Stream.concat(Stream.of("total"), bodies.stream().limit(BODIES)).toList());
  }

  private void outcomes() {
    List<String> walls = walls(quantities);
    if (!walls.isEmpty()) {
      List<List<String>> rows = new ArrayList<>(List.of(Tables.row("", walls)));
      rows.add(
          Tables.row("verdict", walls.stream().map(wall -> verdict(quantities, wall)).toList()));
      for (String end : Outcome.NAMES) {
        rows.add(
            Tables.row(
                end.substring(1),
                walls.stream().mapToDouble(wall -> quantities.last(wall + end)).toArray()));
      }
      text.append("\nWhat the shot has done by then\n").append(Tables.text(rows));
    }
  }

  /** Returns the bodies that are shot at: a projectile has neither a crater nor a hole. */
  static List<String> walls(Quantities quantities) {
    return owners(quantities, "body").stream()
        .filter(
            body ->
                quantities.last(body + Outcome.PERFORATED) > 0
                    || quantities.last(body + Outcome.CRATER_DEPTH) >= 0)
        .toList();
  }

  static String verdict(Quantities quantities, String wall) {
    return quantities.last(wall + Outcome.PERFORATED) > 0
        ? "perforated"
        : quantities.last(wall + Outcome.FAILED) > 0
            ? "torn or spalled"
            : quantities.last(wall + Outcome.SETTLED) > 0 ? "holds" : "unsettled";
  }

  private void planes() {
    List<String> planes = owners(quantities, "plane");
    if (!planes.isEmpty()) {
      text.append("\nWhat has crossed by then\n");
      columns(planes);
    }
    if (!measurement.loads().isEmpty()) {
      text.append("\nWhat has struck, or will if it flies straight on\n");
      columns(planes.stream().map(plane -> plane.replace("plane", "load")).toList());
    }
  }

  private void columns(List<String> owners) {
    String first = owners.get(0) + ".";
    List<List<String>> rows = new ArrayList<>();
    rows.add(Tables.row("", owners));
    for (String name : quantities.values().keySet()) {
      if (name.startsWith(first)) {
        String what = name.substring(first.length());
        rows.add(
            Tables.row(
                what, owners.stream().mapToDouble(o -> quantities.last(o + "." + what)).toArray()));
      }
    }
    text.append(Tables.text(rows));
  }

  private void fragments() {
    Linking linking = measurement.linking();
    if (linking == null) {
      return;
    }
    List<Fragments.Fragment> all = measurement.fragments();
    text.append(
        String.format(
            Locale.ROOT,
            "\nFragments: %d, with --link %s and --min-particles %d; %.1f%% of the mass is loose\n",
            all.size(),
            NumberText.brief(linking.link()),
            linking.minParticles(),
            100
                * quantities.last("fragments.loose.mass")
                / Math.max(quantities.last("total.mass"), Double.MIN_NORMAL)));
    List<List<String>> rows = new ArrayList<>();
    String head = "fragment particles mass size speed velocity.x velocity.y velocity.z";
    rows.add(List.of(head.split(" ", -1)));
    for (Fragments.Fragment f : all.subList(0, Math.min(FRAGMENTS, all.size()))) {
      double[] scalars = {f.particles(), f.mass(), f.size(), f.speed()};
      rows.add(Tables.row(Integer.toString(rows.size()), Vectors.join(scalars, f.velocity())));
    }
    text.append(all.isEmpty() ? "" : Tables.text(rows));
    if (all.size() > FRAGMENTS) {
      text.append("  --out and --json list the other %d.\n".formatted(all.size() - FRAGMENTS));
    }
  }

  private void history() {
    double[] times = quantities.times();
    if (times.length == 1) {
      return;
    }
    List<String> names = headlines(quantities);
    List<List<String>> rows = new ArrayList<>();
    rows.add(Tables.row("time", names));
    for (int j : Measurer.evenly(times.length, TIMES)) {
      rows.add(
          Tables.row(
              NumberText.brief(times[j]),
              names.stream().mapToDouble(name -> quantities.series(name)[j]).toArray()));
    }
    text.append("\nThrough time\n").append(Tables.text(rows));
  }
}
