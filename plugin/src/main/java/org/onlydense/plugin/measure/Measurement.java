package org.onlydense.plugin.measure;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.plugin.text.Tables;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.Load;
import org.onlydense.rom.measure.Outcome;
import org.onlydense.rom.measure.Plane;
import org.onlydense.rom.measure.Quantities;

/**
 * What was measured, and how.
 *
 * @param crossings the planes' quantities at every frame up to the last time; null without planes
 * @param fragments those of the last time, heaviest first
 * @param linking null if the points are fixed, and so have no fragments
 * @param loads on each plane, at the last time
 * @param fromRuns for a predicted design, what the runs say beside its particles
 * @param byMass false if every particle counted as a mass of 1
 */
public record Measurement(
    Quantities quantities,
    @Nullable Quantities crossings,
    List<Fragments.Fragment> fragments,
    @Nullable Linking linking,
    List<Plane> planes,
    List<Load> loads,
    boolean byMass,
    List<String> notes,
    @Nullable Estimates fromRuns) {

  /** Returns a warning for each wall that is not perforated at the last time, but still may be. */
  public List<String> warnings() {
    return MeasurementText.walls(quantities).stream()
        .filter(wall -> quantities.last(wall + Outcome.SETTLED) == 0)
        .map(
            wall ->
                "the outcome for %s is not settled at time %s: it is not perforated yet, but the impact is still going on, so this is no pass. Simulate for longer"
                    .formatted(wall, NumberText.brief(quantities.end())))
        .toList();
  }

  /** Replaces the outcomes of the last time with better ones, and says where those come from. */
  Measurement withOutcomes(ToDoubleFunction<String> better, String note) {
    Map<String, double[]> values = new LinkedHashMap<>(quantities.values());
    values.replaceAll(
        (name, series) -> {
          double[] changed = series.clone();
          if (Outcome.isNamed(name)) {
            changed[series.length - 1] = better.applyAsDouble(name);
          }
          return changed;
        });
    return new Measurement(
        new Quantities(quantities.times(), values),
        crossings,
        fragments,
        linking,
        planes,
        loads,
        byMass,
        Stream.concat(notes.stream(), Stream.of(note)).toList(),
        fromRuns);
  }

  public Measurement with(Estimates estimates) {
    return new Measurement(
        quantities, crossings, fragments, linking, planes, loads, byMass, notes, estimates);
  }

  /** Returns the JSON of {@code measure}, with null for what has no value. */
  public String json() {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    NumberText.put(root, "times", quantities.times());
    ObjectNode series = root.putObject("quantities");
    quantities.values().forEach((name, values) -> NumberText.put(series, name, values));
    if (fromRuns != null) {
      fromRuns.put(root.putObject("fromRuns"));
    }
    ArrayNode table = root.putArray("fragments");
    for (Fragments.Fragment fragment : fragments) {
      ObjectNode row = table.addObject().put("fragment", table.size());
      row.put("particles", fragment.particles());
      NumberText.put(row, "mass", fragment.mass());
      NumberText.put(row, "size", fragment.size());
      NumberText.put(row, "speed", fragment.speed());
      NumberText.put(row, "velocity", fragment.velocity());
      NumberText.put(row, "centre", fragment.centre());
    }
    if (linking != null) {
      root.put("link", linking.link()).put("minParticles", linking.minParticles());
    }
    ArrayNode cuts = root.putArray("planes");
    for (Plane plane : planes) {
      ObjectNode cut = cuts.addObject();
      NumberText.put(cut, "point", plane.point());
      NumberText.put(cut, "normal", plane.normal());
    }
    Stream.concat(notes.stream(), warnings().stream())
        .forEach(root.put("byMass", byMass).putArray("notes")::add);
    return root.toPrettyString() + "\n";
  }

  /** Returns a table with a row for each time and a column for each quantity. */
  public String quantitiesCsv() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(Tables.row("time", quantities.values().keySet()));
    for (int j = 0; j < quantities.times().length; j++) {
      List<String> row = new ArrayList<>(List.of(NumberText.exact(quantities.times()[j])));
      for (double[] values : quantities.values().values()) {
        row.add(NumberText.exact(values[j]));
      }
      rows.add(row);
    }
    return Tables.csv(rows);
  }

  /** Returns a table with a row for each fragment of the last time. */
  public String fragmentsCsv() {
    String head =
        "time fragment particles mass size speed"
            + " velocity.x velocity.y velocity.z centre.x centre.y centre.z";
    List<List<String>> rows = new ArrayList<>(List.of(List.of(head.split(" ", -1))));
    for (Fragments.Fragment f : fragments) {
      double[] scalars = {
        quantities.end(), rows.size(), f.particles(), f.mass(), f.size(), f.speed()
      };
      rows.add(
          Arrays.stream(Vectors.join(scalars, f.velocity(), f.centre()))
              .mapToObj(NumberText::exact)
              .toList());
    }
    return Tables.csv(rows);
  }
}
