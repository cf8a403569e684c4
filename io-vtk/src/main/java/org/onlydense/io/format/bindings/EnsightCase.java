package org.onlydense.io.format.bindings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Source;

/** The files that an EnSight case names, which VTK's reader does not tell. */
final class EnsightCase {
  private static final Pattern WORD = Pattern.compile("\"[^\"]+\"|\\S+");

  /** Lines whose words are never names of files, but may be many. */
  private static final Pattern SETTING =
      Pattern.compile("(?i)\\s*(#|(type|time values|filename numbers)\\s*:)");

  private EnsightCase() {}

  /** Takes every word after a colon that names a file, with a digit for each asterisk. */
  static List<Path> files(Path file) {
    Stream<Path> named =
        Source.of(file)
            .text()
            .lines()
            .filter(line -> line.contains(":") && !SETTING.matcher(line).lookingAt())
            .flatMap(line -> WORD.matcher(line.substring(line.indexOf(':') + 1)).results())
            .map(word -> word.group().replace("\"", ""))
            .distinct()
            .flatMap(word -> numbered(FileNames.resolve(file, word)).stream())
            .filter(Files::isRegularFile);
    return Stream.concat(Stream.of(file), named).distinct().toList();
  }

  /**
   * Returns the files of the lines {@code measured:} and {@code model:}, each in the order of its
   * numbers.
   */
  static List<List<Path>> geometries(Path file) {
    return Source.of(file)
        .text()
        .lines()
        .filter(line -> line.matches("(?i)\\s*(measured|model)\\s*:.*"))
        .flatMap(line -> WORD.matcher(line.substring(line.indexOf(':') + 1)).results())
        .map(
            word ->
                numbered(FileNames.resolve(file, word.group().replace("\"", ""))).stream()
                    .filter(Files::isRegularFile)
                    .sorted(Comparator.comparingInt(path -> path.toString().length()))
                    .toList())
        .filter(files -> !files.isEmpty())
        .toList();
  }

  private static List<Path> numbered(Path template) {
    Path folder = template.getParent();
    List<Path> folders = folder == null ? List.of(Path.of("")) : List.of(folder);
    if (folder != null && folder.toString().contains("*") && !Files.exists(folder)) {
      folders = numbered(folder);
    }
    return folders.stream()
        .filter(Files::isDirectory)
        .flatMap(parent -> matches(parent, FileNames.name(template)).stream())
        .toList();
  }

  private static List<Path> matches(Path folder, String name) {
    if (!name.contains("*")) {
      return List.of(folder.resolve(name));
    }
    // A number may outgrow its asterisks.
    Pattern pattern = Pattern.compile(Pattern.quote(name).replaceAll("\\*+", "\\\\E\\\\d+\\\\Q"));
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> pattern.matcher(FileNames.name(file)).matches()).sorted().toList();
    } catch (IOException e) {
      throw Source.failure(folder, e);
    }
  }
}
