package org.onlydense.plugin.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One command for every run that a glob names.
 *
 * @param command its words, in which {@code {}} stands for the run and {@code {name}} for its name
 * @param folder that of the summary
 */
public record EachRun(List<String> command, String folder) {
  private static final String NAME = "{name}";

  /**
   * Completes a command: the run is its first operand, and {@code --out DIR} a place in DIR, unless
   * it says otherwise.
   *
   * @param out the batch's own {@code --out}, or null
   * @param writes whether the command takes {@code --out}
   */
  public static EachRun of(List<String> given, @Nullable String out, boolean writes) {
    List<String> words =
        given.stream()
            .flatMap(
                word -> word.startsWith("--out=") ? Stream.of(word.split("=", 2)) : Stream.of(word))
            .collect(Collectors.toCollection(ArrayList::new));
    if (words.stream().noneMatch(word -> word.contains("{}"))) {
      words.add(1, "{}");
    }
    if (out != null && writes && !words.contains("--out")) {
      words.addAll(List.of("--out", out));
    }
    int at = words.indexOf("--out") + 1;
    String folder = ".";
    if (at > 0 && at < words.size()) {
      if (!words.get(at).contains(NAME) && !words.get(at).contains("{}")) {
        words.set(at, words.get(at) + "/" + NAME + (words.get(0).equals("fit") ? ".odm" : ""));
      }
      folder = words.get(at).replaceFirst("(?s)[^/]*\\{(name)?}.*", "");
    }
    return new EachRun(words, Objects.requireNonNullElse(out, folder));
  }

  public BatchJob job(int number, String name, String run) {
    return new BatchJob(
        number,
        name,
        command.stream()
            .map(
                word ->
                    Pattern.compile("\\{(name)?}")
                        .matcher(word)
                        .replaceAll(
                            mark -> Matcher.quoteReplacement(mark.group(1) == null ? run : name)))
            .toList());
  }

  /** Returns the model that a job writes, if its command is one that does. */
  public static Optional<String> model(BatchJob job) {
    int at = job.words().indexOf("--out") + 1;
    return at == 0 || at == job.words().size()
        ? Optional.empty()
        : switch (job.words().get(0)) {
          case "fit" -> Optional.of(job.words().get(at));
          case "run", "follow" -> Optional.of(job.words().get(at) + "/model.odm");
          default -> Optional.empty();
        };
  }
}
