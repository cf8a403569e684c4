package org.onlydense.plugin.measure;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.plugin.text.Tables;

/**
 * Designs to simulate, written as a study file lists its runs.
 *
 * @param first the number in the first design's input, which is a proposal for its folder
 */
public record DesignList(Parameters parameters, List<double[]> designs, int first) {

  /** Returns a study in CSV, or else in JSON with a line for each run. */
  public String text(boolean csv) {
    if (csv) {
      List<List<String>> rows = new ArrayList<>();
      rows.add(Tables.row("input", parameters.names()));
      for (int d = 0; d < designs.size(); d++) {
        double[] design = designs.get(d);
        Stream<String> values = parameters.all().stream().map(each -> each.exact(design));
        rows.add(Stream.concat(Stream.of(input(d)), values).toList());
      }
      return Tables.csv(rows);
    }
    return IntStream.range(0, designs.size())
        .mapToObj(this::json)
        .collect(Collectors.joining(",\n  ", "{\"runs\": [\n  ", "\n]}\n"));
  }

  private String json(int design) {
    ObjectNode run = JsonNodeFactory.instance.objectNode().put("input", input(design));
    parameters.put(run.putObject("params"), designs.get(design));
    return run.toString();
  }

  private String input(int design) {
    return String.format(Locale.ROOT, "run%02d/run.pvd", first + design);
  }
}
