package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onlydense.workflow.SuggestResult;
import org.onlydense.workflow.text.Tables;

/** The answer of {@code suggest}, written as a study file lists its runs. */
public record DesignList(SuggestResult designs) {
  public String csv() {
    return Tables.csv(
        Stream.concat(
                Stream.of(Tables.row("input", designs.parameters())),
                designs.runs().stream()
                    .map(
                        run ->
                            Tables.row(
                                run.input(),
                                run.params().values().stream().map(Answers::exact).toList())))
            .toList());
  }

  /** Returns a line for each run, so that they can be pasted into a study. */
  public String json() {
    ObjectMapper json = new ObjectMapper();
    return "{\"runs\": [\n  %s\n], \"warnings\": %s, \"notes\": %s}\n"
        .formatted(
            designs.runs().stream().map(DesignList::json).collect(Collectors.joining(",\n  ")),
            json.<JsonNode>valueToTree(designs.remarks().warnings()),
            json.<JsonNode>valueToTree(designs.remarks().notes()));
  }

  private static String json(SuggestResult.Shot shot) {
    ObjectNode run = Answers.object().put("input", shot.input());
    Answers.putParams(run.putObject("params"), shot.params());
    return run.toString();
  }
}
