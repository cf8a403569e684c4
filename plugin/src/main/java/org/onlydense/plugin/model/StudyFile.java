package org.onlydense.plugin.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.onlydense.io.InputException;
import org.onlydense.io.JsonFiles;

/** A JSON file that lists the runs of a study, with inputs relative to itself. */
record StudyFile(List<String> parameters, List<Entry> runs) {
  record Entry(String input, double[] parameters) {}

  static boolean isStudy(String input) {
    return input.toLowerCase(Locale.ROOT).endsWith(".json");
  }

  static StudyFile read(Path file) {
    JsonNode runs = JsonFiles.read(file).path("runs");
    if (!runs.isArray() || runs.isEmpty()) {
      throw new InputException(
          file,
          "needs a list of runs: {\"runs\": [{\"input\": \"a/run.pvd\", \"params\": {\"speed\": 6100}}]}");
    }
    List<String> names = keys(runs.get(0).path("params"));
    List<Entry> entries = new ArrayList<>();
    for (JsonNode run : runs) {
      String which = "run " + (entries.size() + 1);
      JsonNode params = run.path("params");
      if (!run.path("input").isTextual()
          || !Set.of("input", "params").containsAll(keys(run))
          || !(params.isObject() || params.isMissingNode())) {
        throw new InputException(
            file,
            which + " must have an \"input\", and may have an object \"params\"; nothing else");
      }
      if (!Set.copyOf(keys(params)).equals(Set.copyOf(names))) {
        throw new InputException(
            file, which + " has the parameters " + keys(params) + " and run 1 has " + names);
      }
      for (String name : names) {
        if (!params.get(name).isNumber() || !Double.isFinite(params.get(name).asDouble())) {
          throw new InputException(
              file, which + ": '" + name + "' must be a number, not " + params.get(name));
        }
      }
      entries.add(
          new Entry(
              resolve(file, run.get("input").asText()),
              names.stream().mapToDouble(name -> params.get(name).asDouble()).toArray()));
    }
    if (!names.isEmpty()
        && entries.stream()
            .allMatch(entry -> Arrays.equals(entry.parameters, entries.get(0).parameters))) {
      throw new InputException(file, "a study needs at least two runs with different parameters");
    }
    return new StudyFile(names, entries);
  }

  private static String resolve(Path file, String input) {
    try {
      return file.resolveSibling(input).toString();
    } catch (java.nio.file.InvalidPathException e) {
      throw new InputException(file, "'" + input + "' is not a usable path", e);
    }
  }

  private static List<String> keys(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }
}
