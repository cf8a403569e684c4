package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Plane;
import org.onlydense.rom.measure.Quantity;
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
    ObjectNode evidence = root.putObject("last");
    found
        .quantities()
        .forEach(
            (quantity, values) -> {
              NumberText.put(
                  series,
                  quantity.toString(),
                  values.stream().mapToDouble(Answers::number).toArray());
              if (!(found.last(quantity) instanceof Value.Measured)) {
                Answers.put(evidence.putObject(quantity.toString()), found.last(quantity));
              }
            });
    if (!found.fromRuns().isEmpty()) {
      Answers.putPredicted(root.putObject("fromRuns"), found.fromRuns());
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
    ArrayNode cuts = root.putArray("planes");
    for (Plane plane : found.planes()) {
      ObjectNode cut = cuts.addObject();
      NumberText.put(cut, "point", plane.point());
      NumberText.put(cut, "normal", plane.normal());
    }
    return Answers.json(root.put("byMass", found.byMass()), found.remarks());
  }

  /** Returns a table with a row for each time and a column for each quantity. */
  public String quantitiesCsv() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Tables.row("time", found.quantities().keySet().stream().map(Quantity::toString).toList()));
    for (double time : found.times()) {
      int j = rows.size() - 1;
      rows.add(
          Tables.row(
              NumberText.exact(time),
              found.quantities().values().stream()
                  .map(values -> NumberText.exact(Answers.number(values.get(j))))
                  .toList()));
    }
    return Tables.csv(rows);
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
