package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Plane;
import org.onlydense.workflow.MeasureResult;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** The answer of {@code measure}, as JSON and CSV. */
public record MeasurementData(MeasureResult found) {
  public String json() {
    ObjectNode root = Answers.object();
    NumberText.put(root, "times", found.times());
    ObjectNode series = root.putObject("quantities");
    ObjectNode intervals = root.putObject("intervals");
    ObjectNode evidence = root.putObject("last");
    found
        .quantities()
        .forEach(
            (quantity, values) -> {
              NumberText.put(
                  series,
                  quantity.toString(),
                  values.stream().mapToDouble(Answers::number).toArray());
              if (isEstimated(values)) {
                ArrayNode ends = intervals.putArray(quantity.toString());
                values.forEach(
                    value ->
                        ends.add(
                            value instanceof Value.Estimated
                                ? Answers.put(Answers.object(), value).get("interval")
                                : null));
              }
              if (!(found.last(quantity) instanceof Value.Measured)) {
                Answers.put(evidence.putObject(quantity.toString()), found.last(quantity));
              }
            });
    if (!found.fromRuns().isEmpty()) {
      Answers.putPredicted(root.putObject("fromRuns"), found.fromRuns());
      ResolutionReport.put(root, found.resolution());
    }
    ArrayNode table = root.putArray("fragments");
    for (Fragments.Fragment fragment : found.fragments()) {
      ObjectNode row = table.addObject().put("fragment", table.size());
      row.put("particles", fragment.particles());
      NumberText.put(row, "mass", fragment.mass());
      NumberText.put(row, "size", fragment.size());
      NumberText.put(row, "speed", fragment.speed());
      NumberText.put(row, "velocity", fragment.velocity());
      NumberText.put(row, "centre", fragment.centre());
    }
    Optional.ofNullable(found.linking())
        .ifPresent(rule -> root.put("link", rule.link()).put("minParticles", rule.minParticles()));
    Answers.putLabels(root, found.labels());
    ArrayNode cuts = root.putArray("planes");
    for (Plane plane : found.planes()) {
      ObjectNode cut = cuts.addObject();
      NumberText.put(cut, "point", plane.point());
      NumberText.put(cut, "normal", plane.normal());
    }
    return Answers.json(root.put("byMass", found.byMass()), found.remarks());
  }

  private static boolean isEstimated(List<Value> values) {
    return values.stream().anyMatch(Value.Estimated.class::isInstance);
  }

  /**
   * Returns a table with a row for each time and a column for each quantity, and then two for the
   * interval of each that is estimated.
   */
  public String quantitiesCsv() {
    Map<String, IntToDoubleFunction> columns = new LinkedHashMap<>();
    columns.put("time", j -> found.times()[j]);
    found
        .quantities()
        .forEach(
            (quantity, values) ->
                columns.put(quantity.toString(), j -> Answers.number(values.get(j))));
    found
        .quantities()
        .forEach(
            (quantity, values) -> {
              if (isEstimated(values)) {
                columns.put(quantity + ".low", j -> Answers.interval(values.get(j))[0]);
                columns.put(quantity + ".high", j -> Answers.interval(values.get(j))[1]);
              }
            });
    return Tables.csv(
        Stream.concat(
                Stream.of(List.copyOf(columns.keySet())),
                IntStream.range(0, found.times().length)
                    .mapToObj(
                        j ->
                            columns.values().stream()
                                .map(column -> NumberText.exact(column.applyAsDouble(j)))
                                .toList()))
            .toList());
  }

  /** Returns a table with a row for each fragment of the last time. */
  public String fragmentsCsv() {
    String head =
        "time fragment particles mass size speed velocity.x velocity.y velocity.z centre.x centre.y centre.z";
    List<List<String>> rows = new ArrayList<>(List.of(List.of(head.split(" ", -1))));
    for (Fragments.Fragment f : found.fragments()) {
      double[] scalars = {found.end(), rows.size(), f.particles(), f.mass(), f.size(), f.speed()};
      rows.add(
          Arrays.stream(Vectors.join(scalars, f.velocity(), f.centre()))
              .mapToObj(NumberText::exact)
              .toList());
    }
    return Tables.csv(rows);
  }
}
