package org.onlydense.workflow.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.onlydense.io.InputException;
import org.onlydense.io.JsonFiles;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.text.NumberText;

/** A study as JSON. */
final class StudyJson {
  private StudyJson() {}

  static StudyFile read(Path file) {
    JsonNode root = JsonFiles.read(file);
    JsonNode runs = root.path("runs");
    if (!runs.isArray() || runs.isEmpty()) {
      throw new InputException(
          file,
          "needs a list of runs: {\"runs\": [{\"input\": \"a/run.pvd\", \"params\": {\"speed\": 6100}}]}");
    }
    // Suggested runs bring this along. The runs show their spacing, so others need none.
    if (!runs.valueStream().allMatch(run -> run.path("params").has(DesignPoint.SPACING))) {
      runs.valueStream()
          .map(run -> run.path("params"))
          .filter(JsonNode::isObject)
          .forEach(params -> ((ObjectNode) params).remove(DesignPoint.SPACING));
    }
    JsonNode first = runs.get(0).path("params");
    List<String> names = keys(first);
    List<StudyFile.Row> rows = new ArrayList<>();
    for (JsonNode run : runs) {
      String which = "run " + (rows.size() + 1);
      JsonNode params = run.path("params");
      boolean failed = run.path("failed").booleanValue();
      if (!(run.path("input").isTextual() || failed)
          || !Set.of("input", "params", "failed").containsAll(keys(run))
          || (run.has("failed") && !run.get("failed").isBoolean())
          || !(params.isObject() || params.isMissingNode())) {
        throw new InputException(
            file,
            which
                + " must have an \"input\", and may have an object \"params\" and \"failed\": true; nothing else");
      }
      if (!Set.copyOf(keys(params)).equals(Set.copyOf(names))) {
        String missing =
            names.stream()
                .filter(name -> !params.has(name))
                .map(name -> " is missing '" + name + "': it")
                .findFirst()
                .orElse("");
        throw new InputException(
            file,
            which + missing + " has the parameters " + keys(params) + " and run 1 has " + names);
      }
      List<Object> values = new ArrayList<>();
      for (String name : names) {
        JsonNode value = params.get(name);
        boolean choice =
            runs.valueStream().allMatch(each -> each.path("params").path(name).isTextual())
                && !runs.valueStream()
                    .allMatch(
                        each ->
                            NumberText.isNumber(each.path("params").path(name).asText())
                                || NumberText.hasUnit(each.path("params").path(name).asText()));
        if (!choice && !(value.isNumber() && Double.isFinite(value.asDouble()))) {
          throw new InputException(
              file,
              which + ": '" + name + "' must be a number, or a name in every run, not " + value);
        }
        values.add(choice ? value.asText() : (Object) value.asDouble());
      }
      String input = run.path("input").asText();
      rows.add(
          new StudyFile.Row(
              failed && input.isEmpty() ? "" : StudyFile.resolve(file, input), values, failed));
    }
    Map<String, String> units = words(file, root, "units", "{\"speed\": \"m/s\"}");
    for (String name : units.keySet()) {
      if (!names.contains(name) && !name.equals(DesignPoint.SPACING)) {
        throw new InputException(
            file, "\"units\" names '%s', and the parameters are %s".formatted(name, names));
      }
    }
    units.values().removeIf(String::isEmpty);
    return new StudyFile(
        names,
        rows,
        "json",
        new Labels(units, words(file, root, "bodies", "{\"body3\": \"rear wall\"}")));
  }

  private static Map<String, String> words(Path file, JsonNode root, String key, String example) {
    JsonNode given = root.path(key);
    if (!given.isMissingNode()
        && !(given.isObject() && given.valueStream().allMatch(JsonNode::isTextual))) {
      throw new InputException(file, "\"%s\" must be an object such as %s".formatted(key, example));
    }
    Map<String, String> words = new LinkedHashMap<>();
    given.properties().forEach(each -> words.put(each.getKey(), each.getValue().asText().strip()));
    return words;
  }

  private static List<String> keys(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }
}
