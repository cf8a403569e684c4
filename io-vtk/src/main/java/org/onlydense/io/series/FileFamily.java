package org.onlydense.io.series;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.TimeSource;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Note;

/** Files whose paths differ only in their numbers, one of which counts the frames. */
final class FileFamily {
  /** In "run.0010.0002.vtu" the dots separate numbers; in "run_0.25.vtu" one is a decimal point. */
  private static final Pattern NUMBER =
      Pattern.compile("(?<![.\\d])\\d+(?:\\.\\d+(?!\\.?\\d))?(?:[eE][-+]\\d{1,2}(?!\\d))?|\\d+");

  private static final Pattern FRAME_WORD =
      Pattern.compile("(?i)(.*(step|frame|time|iter?|cycle)|(.*[^a-z])?t)[^a-z0-9]?");

  private static final Pattern RANK_WORD =
      Pattern.compile("(?i).*(rank|proc|processor|cpu)[^a-z0-9]?");

  private final Path root;
  private final List<String> texts;
  private final List<Path> files = new ArrayList<>();
  private final List<List<String>> numbers = new ArrayList<>();

  private FileFamily(Path root, List<String> texts) {
    this.root = root;
    this.texts = texts;
  }

  /** Groups files below {@code root}, in the order given. */
  static List<FileFamily> group(Path root, List<Path> files) {
    Map<List<String>, FileFamily> families = new LinkedHashMap<>();
    for (Path file : files) {
      String path = root.relativize(file).toString();
      // In "dump.1000" the extension is the frame number.
      String extension = FileNames.extension(file);
      boolean numbered = extension.matches(".*\\d") && !Formats.isForeign(file);
      String stem = path.substring(0, path.length() - (numbered ? 0 : extension.length()));
      List<String> texts = new ArrayList<>(List.of(NUMBER.split(stem, -1)));
      texts.set(texts.size() - 1, texts.get(texts.size() - 1) + path.substring(stem.length()));
      FileFamily family =
          families.computeIfAbsent(List.copyOf(texts), key -> new FileFamily(root, texts));
      family.files.add(file);
      family.numbers.add(NUMBER.matcher(stem).results().map(found -> found.group()).toList());
    }
    families.values().forEach(FileFamily::splitFalseDecimals);
    return List.copyOf(families.values());
  }

  /** In "proc-1.200" the dot parts a rank from a step. */
  private void splitFalseDecimals() {
    for (int column = texts.size() - 2; column >= 0; column--) {
      int c = column;
      if (numbers.stream().allMatch(row -> row.get(c).matches("\\d+\\.\\d+"))
          && (RANK_WORD.matcher(texts.get(c)).matches() || hasCountingFractions(c))) {
        texts.add(c + 1, ".");
        numbers.replaceAll(
            row -> {
              List<String> split = new ArrayList<>(row);
              split.addAll(c, List.of(split.remove(c).split("\\.", -1)));
              return split;
            });
      }
    }
  }

  /**
   * A number is printed with a fixed count of decimals or without trailing zeros, never as both 0.0
   * and 0.100.
   */
  private boolean hasCountingFractions(int column) {
    List<String> fractions =
        numbers.stream().map(row -> row.get(column).replaceFirst(".*\\.", "")).toList();
    return fractions.contains("0")
        && fractions.stream().anyMatch(digits -> digits.matches("[1-9]\\d*0"));
  }

  List<Path> files() {
    return files;
  }

  /** Returns the name with its numbers left out. */
  String name() {
    return String.join("", texts);
  }

  /** Returns a glob for the files, or the path of the only one. */
  String selector() {
    var glob = new StringBuilder(texts.get(0));
    for (int column = 0; column < texts.size() - 1; column++) {
      glob.append(distinct(column) == 1 ? numbers.get(0).get(column) : "[0-9]*")
          .append(texts.get(column + 1));
    }
    return root.resolve(glob.toString()).toString();
  }

  /** Returns the series: one, unless a number tells runs or bodies apart. */
  List<Listing> listings(Formats formats) {
    if (files.size() == 1 && formats.steps(files.get(0)).length > 0) {
      return List.of(Listing.ofFile(files.get(0), formats));
    }
    if (formats.steps(files.get(0)).length > 1) {
      return files.stream().map(file -> Listing.ofFile(file, formats)).toList();
    }
    int frame = byContents(frameColumn(), formats);
    List<Integer> others = columns().filter(c -> c != frame && !follows(c, frame)).boxed().toList();
    Map<List<String>, FileFamily> apart = new LinkedHashMap<>();
    List<Integer> separating = others.stream().filter(this::separatesRuns).toList();
    for (int i = 0; i < files.size() && !separating.isEmpty(); i++) {
      List<String> row = numbers.get(i);
      FileFamily run =
          apart.computeIfAbsent(
              separating.stream().map(row::get).toList(), k -> new FileFamily(root, texts));
      run.files.add(files.get(i));
      run.numbers.add(row);
    }
    return apart.isEmpty()
        ? List.of(listing(frame, others))
        : apart.values().stream().flatMap(run -> run.listings(formats).stream()).toList();
  }

  private Listing listing(int frame, List<Integer> partColumns) {
    int timeColumn =
        columns()
            .filter(c -> isDecimal(c) && distinct(c) == distinct(frame) && follows(c, frame))
            .findFirst()
            .orElse(frame);
    TreeMap<Double, TreeMap<String, FramePart>> frames = new TreeMap<>();
    for (int i = 0; i < files.size(); i++) {
      int row = i;
      String key =
          partColumns.stream()
              .map(c -> "%09.0f".formatted(value(row, c)))
              .collect(Collectors.joining(" "));
      var part =
          new FramePart(
              files.get(i), 0, key, partColumns.isEmpty() ? "" : FileNames.body(files.get(i)));
      FramePart twin =
          frames.computeIfAbsent(value(i, timeColumn), t -> new TreeMap<>()).put(key, part);
      if (twin != null) {
        throw new InputException(
            files.get(i),
            "has the same frame number as "
                + twin.file().getFileName()
                + "; choose one set with a glob");
      }
    }
    List<FrameFiles> steps =
        frames.entrySet().stream()
            .map(step -> new FrameFiles(step.getKey(), List.copyOf(step.getValue().values())))
            .toList();
    List<Note> notes = new ArrayList<>();
    if (!partColumns.isEmpty()) {
      String names =
          steps.get(0).parts().stream()
              .limit(3)
              .map(part -> FileNames.name(part.file()))
              .collect(Collectors.joining(", "));
      notes.add(
          Note.of(
              "files that share a frame number are joined: "
                  + names
                  + (steps.get(0).parts().size() > 3 ? ", ..." : "")));
    }
    TimeSource source =
        timeColumn >= 0 && isDecimal(timeColumn) ? TimeSource.NAME : TimeSource.NUMBER;
    return new Listing(selector(), steps, source, List.of(), notes, "");
  }

  /** Returns the position of the frame number in the names, or -1 if they have no numbers. */
  private int frameColumn() {
    Comparator<Integer> likelihood =
        Comparator.<Integer, Boolean>comparing(c -> distinct(c) > 1 && !isLabelledRank(c))
            .thenComparing(c -> distinct(c) == files.size())
            .thenComparing(c -> FRAME_WORD.matcher(texts.get(c)).matches())
            .thenComparing(c -> !isCounter(c) && distinct(c) * distinct(c) >= files.size())
            .thenComparing(this::padding)
            // deal.II writes name.FRAME.RANK; nearly all other codes put the frame last.
            .thenComparing(c -> texts.get(c).endsWith(".") && texts.get(c + 1).equals("."))

            // With nothing else to go by, there are more frames than ranks.
            .thenComparing(c -> distinct(c) * distinct(c) >= 2L * files.size())
            .thenComparing(c -> c);
    return columns().boxed().max(likelihood).orElse(-1);
  }

  /**
   * Checks a guess at the frame number against what the files hold, because names cannot settle it:
   * VTK writes p_FRAME_RANK and most solvers p_RANK_FRAME.
   */
  private int byContents(int guess, Formats formats) {
    if (guess < 0 || !isCounter(guess) || FRAME_WORD.matcher(texts.get(guess)).matches()) {
      return guess;
    }
    for (int column = 0; column < texts.size() - 1; column++) {
      if (column == guess || isLabelledRank(column) || follows(column, guess)) {
        continue;
      }
      Fingerprint base = Fingerprint.of(files.get(0), formats);
      Fingerprint piece = neighbour(guess).map(file -> Fingerprint.of(file, formats)).orElse(null);
      Fingerprint later = neighbour(column).map(file -> Fingerprint.of(file, formats)).orElse(null);
      if (base != null
          && piece != null
          && later != null
          && (separatesRuns(column)
              ? base.provesLater(later, piece)
              : base.suggestsLater(later, piece))) {
        return column;
      }
    }
    return guess;
  }

  /**
   * Returns the file that differs least from the first in a column, and not at all in the others.
   */
  private Optional<Path> neighbour(int column) {
    return IntStream.range(1, files.size())
        .filter(i -> columns().allMatch(c -> (c == column) == (value(i, c) != value(0, c))))
        .boxed()
        .min(Comparator.comparingDouble(i -> Math.abs(value(i, column) - value(0, column))))
        .map(files::get);
  }

  private int padding(int column) {
    return numbers.stream()
        .map(row -> row.get(column))
        .filter(number -> number.matches("0\\d+"))
        .mapToInt(String::length)
        .max()
        .orElse(0);
  }

  private boolean isLabelledRank(int column) {
    return FileNames.introducesRank(texts.get(column)) && distinct(column) < files.size();
  }

  /**
   * Returns whether a number tells runs apart, like a speed, and not ranks, which count from 0 or
   * 1.
   */
  private boolean separatesRuns(int column) {
    boolean inFolder =
        texts.stream().skip(column + 1L).anyMatch(text -> text.contains(File.separator));
    boolean runWord = texts.get(column).matches("(?i).*(run|case|sim|seed|trial|job)[^a-z0-9]?");
    return !isLabelledRank(column) && (inFolder || runWord || !isCounter(column));
  }

  private boolean isCounter(int column) {
    var range = values(column).summaryStatistics();
    return !isDecimal(column)
        && range.getMin() <= 1
        && range.getMax() - range.getMin() + 1 == distinct(column);
  }

  /** Returns whether files with the same frame number agree in the column. */
  private boolean follows(int column, int frame) {
    Map<Double, Double> seen = new HashMap<>();
    return IntStream.range(0, files.size())
        .allMatch(
            i -> seen.computeIfAbsent(value(i, frame), k -> value(i, column)) == value(i, column));
  }

  private boolean isDecimal(int column) {
    return numbers.stream().anyMatch(row -> !row.get(column).chars().allMatch(Character::isDigit));
  }

  private long distinct(int column) {
    return values(column).distinct().count();
  }

  /** Returns the positions of the numbers in a name. */
  private IntStream columns() {
    return IntStream.range(0, texts.size() - 1);
  }

  private DoubleStream values(int column) {
    return IntStream.range(0, files.size()).mapToDouble(i -> value(i, column));
  }

  private double value(int row, int column) {
    return column < 0 ? 0 : Double.parseDouble(numbers.get(row).get(column));
  }
}
