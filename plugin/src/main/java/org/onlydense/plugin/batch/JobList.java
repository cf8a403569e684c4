package org.onlydense.plugin.batch;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.JsonFiles;

/** Reads a job file: a JSON list, or an object with such a list under "jobs". */
public record JobList(Path file, int number) {
  private static final Pattern WORD = Pattern.compile("(?:[^\\s\"']++|\"[^\"]*+\"|'[^']*+')++");
  private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"|'([^']*)'");

  public static List<BatchJob> read(Path file) {
    JsonNode root = JsonFiles.read(file);
    JsonNode list = root.isObject() ? root.path("jobs") : root;
    if (!list.isArray()) {
      throw new InputException(
          file, "is not a list of jobs, such as [[\"convert\", \"a\", \"--out\", \"b\"]]");
    }
    if (list.isEmpty()) {
      throw new InputException(file, "lists no jobs");
    }
    return IntStream.range(0, list.size())
        .mapToObj(i -> new JobList(file, i + 1).job(list.get(i)))
        .toList();
  }

  private BatchJob job(JsonNode node) {
    List<String> words = new ArrayList<>(node.isObject() ? spelledOut(node) : words(node));
    if (!words.isEmpty() && words.get(0).matches("(.*/)?onlydense")) {
      words.remove(0);
    }
    if (words.isEmpty()) {
      throw error("has no command");
    }
    if (words.get(0).equals("batch")) {
      throw error("is itself a batch, which a batch cannot run");
    }
    return new BatchJob(number, node.path("name").asText(""), List.copyOf(words));
  }

  /** In an object, every key without a meaning of its own is an option. */
  private List<String> spelledOut(JsonNode node) {
    List<String> words = new ArrayList<>();
    if (node.has("command")) {
      words.addAll(words(node.path("command")));
    }
    Stream.of("model", "input")
        .filter(node::has)
        .forEach(key -> words.addAll(values(node.path(key))));
    if (node.has("args")) {
      words.addAll(words(node.path("args")));
    }
    for (Map.Entry<String, JsonNode> option : node.properties()) {
      JsonNode value = option.getValue();
      if (List.of("name", "command", "model", "input", "args").contains(option.getKey())) {
        continue;
      }
      if (!value.isBoolean()) {
        words.add("--" + option.getKey() + "=" + String.join(",", values(value)));
      } else if (value.asBoolean()) {
        words.add("--" + option.getKey());
      }
    }
    return node.has("command") || node.has("args") ? words : List.of();
  }

  /** A string is split at spaces outside quotes. No shell sees it, so nothing is expanded. */
  private List<String> words(JsonNode node) {
    if (node.isArray()) {
      return values(node);
    }
    if (!node.isTextual()) {
      throw error("is not a command line: give a list of words or a string");
    }
    if (!WORD.matcher(node.asText()).replaceAll("").isBlank()) {
      throw error("has a quote that is not closed");
    }
    return WORD.matcher(node.asText())
        .results()
        .map(word -> QUOTED.matcher(word.group()).replaceAll("$1$2"))
        .toList();
  }

  private List<String> values(JsonNode node) {
    List<String> values = new ArrayList<>();
    for (JsonNode item : node.isArray() ? node : List.of(node)) {
      if (!item.isTextual() && !item.isNumber()) {
        throw error(
            "has " + item.getNodeType().name().toLowerCase(Locale.ROOT) + " where a word belongs");
      }
      values.add(item.asText());
    }
    return values;
  }

  private InputException error(String cause) {
    return new InputException(file, "job " + number + " " + cause);
  }
}
