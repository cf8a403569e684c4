package org.onlydense.rom.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Shortens a job's paths wherever they stand in text, so that a file which is passed on does not
 * name the user's folders. A path that only leads down from the working folder stays. Any other
 * keeps its last part, the folder of an index or a glob, and what it takes to tell it from the
 * rest.
 */
public final class PathNames {
  private static final Pattern NEEDS_FOLDER =
      Pattern.compile("(?is).*(\\.pvd|\\.series|[*?\\[].*)|d3plot");

  private final Pattern folders;

  private PathNames(Stream<String> hidden) {
    String any =
        hidden
            .distinct()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    folders = Pattern.compile(any.isEmpty() ? "(?!)" : "(?<![^\\s\"'(])(?:" + any + ")(?=\\S)");
  }

  public static PathNames of(Collection<String> paths) {
    List<Path> outside = paths.stream().distinct().flatMap(PathNames::outside).toList();
    Map<Path, List<Path>> alike =
        outside.stream().collect(Collectors.groupingBy(path -> last(path, kept(path))));
    return new PathNames(
        alike.values().stream()
            .flatMap(
                same -> {
                  int parts = telling(same);
                  return same.stream().flatMap(path -> folder(path, parts));
                }));
  }

  private static Stream<Path> outside(String text) {
    try {
      Path path = Path.of(text);
      return Stream.of(path)
          .filter(
              p ->
                  p.getNameCount() > 0 && (p.isAbsolute() || text.contains(".." + File.separator)));
    } catch (InvalidPathException e) {
      return Stream.empty();
    }
  }

  private static int kept(Path path) {
    Path folder = path.toAbsolutePath().normalize().resolveSibling("");
    boolean personal =
        Stream.of("user.dir", "user.home")
            .anyMatch(place -> Path.of(System.getProperty(place, "")).startsWith(folder));
    return NEEDS_FOLDER.matcher(last(path, 1).toString()).matches() && !personal ? 2 : 1;
  }

  /** Returns how many last parts tell some paths apart. */
  private static int telling(List<Path> paths) {
    long distinct =
        paths.stream().map(path -> path.toAbsolutePath().normalize()).distinct().count();
    int most = paths.stream().mapToInt(Path::getNameCount).max().orElseThrow();
    int parts = kept(paths.get(0));
    while (parts < most && endings(paths, parts) < distinct) {
      parts++;
    }
    return parts;
  }

  private static long endings(List<Path> paths, int parts) {
    return paths.stream().map(path -> last(path, parts)).distinct().count();
  }

  private static Path last(Path path, int parts) {
    return path.subpath(Math.max(0, path.getNameCount() - parts), path.getNameCount());
  }

  private static Stream<String> folder(Path path, int parts) {
    String whole = path.toString();
    return Stream.of(whole.substring(0, whole.length() - last(path, parts).toString().length()))
        .filter(start -> !start.isEmpty());
  }

  public String shorten(String text) {
    return folders.matcher(text).replaceAll("");
  }

  /** Shortens every text in a tree, in place. */
  public JsonNode shorten(JsonNode node) {
    if (node instanceof ObjectNode object) {
      object.properties().forEach(entry -> entry.setValue(shorten(entry.getValue())));
    } else if (node instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, shorten(array.get(i)));
      }
    }
    return node.isTextual() ? TextNode.valueOf(shorten(node.asText())) : node;
  }
}
