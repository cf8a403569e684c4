package org.onlydense.plugin.measure;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.plugin.text.Tables;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.measure.Outcome;
import org.onlydense.rom.measure.Plane;

/** Some quantities of one design, as the runs' own values predict them, with 90% intervals. */
public record Estimates(StudyQuantities study, double[] design, List<String> names) {
  /**
   * Returns those that sum a design up, at the last time that was measured on its particles.
   *
   * @param end the time of the design's last frame
   */
  public static Optional<Estimates> of(
      Model model, DesignPoint design, Measurement found, MeasureOptions options, double end) {
    double time = found.quantities().end();
    MeasureOptions fitted = StoredQuantities.options(model);
    if (!fitted.symmetry().equals(options.symmetry())) {
      return Optional.empty();
    }
    boolean sameFragments = fitted.fragments().equals(options.fragments());
    boolean samePlanes =
        fitted.planes().size() == options.planes().size()
            && IntStream.range(0, fitted.planes().size())
                .allMatch(p -> same(fitted.planes().get(p), options.planes().get(p)));
    return (time == end
            ? StudyQuantities.atEnd(model)
            : StoredQuantities.of(model).map(stored -> new StudyQuantities(model, stored, time)))
        .map(
            study ->
                new Estimates(
                    study,
                    design.coordinates(),
                    Stream.of(
                            study.headlines().stream(),
                            Stream.of("total.momentum", "total.kineticEnergy"),
                            study.contested().stream().map(wall -> wall + Outcome.RESIDUAL_SPEED))
                        .flatMap(names -> names)
                        .filter(name -> study.runsWith(name).length >= Surrogate.LEAST_RUNS)
                        .filter(
                            name ->
                                (sameFragments || !name.contains("fragment"))
                                    && (samePlanes || !name.matches("(plane|load).*")))
                        .toList()))
        .filter(estimates -> !estimates.names.isEmpty());
  }

  private static boolean same(Plane a, Plane b) {
    return Arrays.equals(a.point(), b.point()) && Arrays.equals(a.normal(), b.normal());
  }

  private double[] interval(Estimate estimate) {
    return new double[] {
      estimate.quantile(StudyQuantities.LOW), estimate.quantile(StudyQuantities.HIGH)
    };
  }

  void put(ObjectNode quantities) {
    for (String name : names) {
      ObjectNode node = quantities.putObject(name);
      Estimate estimate = study.regression(name).at(design);
      NumberText.put(node, "value", estimate.median());
      NumberText.put(node, "interval", interval(estimate));
      NumberText.put(node, "leftOutError", study.regression(name).leftOutError());
    }
  }

  String when() {
    return Double.isNaN(study.time()) ? "the end" : "time " + NumberText.brief(study.time());
  }

  String table() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("quantity", "predicted", "90% interval", "left-out error"));
    for (String name : names) {
      Estimate estimate = study.regression(name).at(design);
      double[] ends = interval(estimate);
      rows.add(
          List.of(
              name,
              NumberText.brief(estimate.median()),
              NumberText.brief(ends[0]) + " to " + NumberText.brief(ends[1]),
              NumberText.brief(study.regression(name).leftOutError())));
    }
    return Tables.text(rows);
  }
}
