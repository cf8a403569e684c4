package org.onlydense.plugin.batch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.report.ModelScores;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** The summary of a batch over runs. */
public final class RunSummaries {
  private final ObjectNode root = JsonNodeFactory.instance.objectNode();
  private final ArrayNode runs = root.putArray("runs");

  /**
   * Adds a run.
   *
   * @param frames null if it is not known
   * @param scores those of its model, or null
   * @param damaged the frames that were left out
   */
  void add(
      String name,
      JobEnd end,
      @Nullable Integer frames,
      @Nullable ModelScores scores,
      List<String> damaged) {
    ObjectNode row =
        runs.addObject()
            .put("name", name)
            .put(
                "status",
                end.status() == JobEnd.Status.SKIPPED
                    ? "done"
                    : end.status().name().toLowerCase(Locale.ROOT))
            .put("frames", frames);
    ObjectNode unseen = row.putObject("r2");
    ObjectNode least = row.putObject("leastR2");
    if (scores != null) {
      scores.r2().forEach(unseen::put);
      scores.leastR2().forEach(least::put);
    }
    row.put("forecastRatio", scores == null ? null : scores.forecastRatio());
    damaged.forEach(row.putArray("skippedFrames")::add);
    row.put("reason", end.reason());
  }

  public String json() {
    return root.toPrettyString() + "\n";
  }

  /** Returns a row for each run, whose R² is that of its worst field. */
  public List<List<String>> table(DoubleFunction<String> number) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("run", "status", "frames", "skipped", "unseen R2", "forecast ratio")));
    for (JsonNode row : runs) {
      rows.add(
          List.of(
              row.get("name").asText(),
              row.get("status").asText(),
              number.apply(row.get("frames").asDouble(Double.NaN)),
              String.valueOf(row.get("skippedFrames").size()),
              number.apply(
                  row.get("r2")
                      .valueStream()
                      .filter(JsonNode::isNumber)
                      .mapToDouble(JsonNode::asDouble)
                      .min()
                      .orElse(Double.NaN)),
              number.apply(row.get("forecastRatio").asDouble(Double.NaN))));
    }
    return rows;
  }

  /** Returns the table, and then what was left out or went wrong. */
  public String text() {
    return Tables.text(table(NumberText::brief))
        + runs.valueStream()
            .flatMap(
                row ->
                    Stream.concat(
                            row.get("skippedFrames")
                                .valueStream()
                                .map(frame -> "skipped " + frame.asText()),
                            Stream.of(row.get("reason"))
                                .filter(JsonNode::isTextual)
                                .map(JsonNode::asText))
                        .map(line -> row.get("name").asText() + ": " + line + "\n"))
            .collect(Collectors.joining());
  }
}
