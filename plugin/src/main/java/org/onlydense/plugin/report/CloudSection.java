package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.Study;
import org.onlydense.rom.metrics.CloudErrors;
import org.onlydense.workflow.text.NumberText;

/** The signed errors of a study's left-out runs, each taken as a cloud in its last frame. */
final class CloudSection {
  private static final String CAPTION =
      "The last frame of runs left out; below 0 the prediction is too gentle";

  private CloudSection() {}

  static void json(ObjectNode node, Study study, List<String> bodies) {
    List<CloudErrors> runs = study.cloudErrors();
    Map<String, ToDoubleFunction<CloudErrors>> errors = new LinkedHashMap<>();
    errors.put("momentum", CloudErrors::momentum);
    errors.put("kineticEnergy", CloudErrors::kineticEnergy);
    for (int part = 0;
        part < bodies.size()
            && !runs.isEmpty()
            && runs.stream().allMatch(run -> run.expansion().length == bodies.size());
        part++) {
      int body = part;
      errors.put("expansionEnergy of " + bodies.get(part), run -> run.expansion()[body]);
    }
    errors.put("distance", CloudErrors::distance);
    errors.forEach(
        (name, error) -> {
          double[] whole =
              IntStream.range(0, runs.size())
                  .filter(run -> !study.cutShort().get(run))
                  .mapToDouble(run -> error.applyAsDouble(runs.get(run)))
                  .toArray();
          if (whole.length > 0) {
            ObjectNode item = node.withObjectProperty("cloud").putObject(name);
            item.put("mean", Arrays.stream(whole).average().orElseThrow())
                .put("meanSize", Arrays.stream(whole).map(Math::abs).average().orElseThrow());
            NumberText.put(item, "runs", runs.stream().mapToDouble(error).toArray());
            item.put("least", Arrays.stream(whole).min().orElseThrow())
                .put("greatest", Arrays.stream(whole).max().orElseThrow());
          }
        });
  }

  /** Returns the table, unless the study has no such errors. */
  static Optional<Table> table(JsonNode study) {
    var table = new Table(CAPTION, "Error of", "Mean", "Mean size", "Least", "Greatest");
    for (Map.Entry<String, JsonNode> error : study.path("cloud").properties()) {
      table.add(
          error.getKey(),
          Stream.of("mean", "meanSize", "least", "greatest")
              .map(
                  key ->
                      String.format(
                          Locale.ROOT,
                          key.equals("meanSize") || error.getKey().equals("distance")
                              ? "%.1f%%"
                              : "%+.1f%%",
                          100 * error.getValue().get(key).asDouble()))
              .toArray(String[]::new));
    }
    return Optional.of(table).filter(found -> !found.rows().isEmpty());
  }
}
