package org.onlydense.io.format.gadget;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Limits;

/**
 * A snapshot, named by its first file. One of several files has the parts NAME.0, NAME.1 and so on.
 *
 * @param reader of one such file
 */
public record GadgetFormat(Function<Path, GadgetFile> reader) implements FileFormat {
  private static final Pattern PART = Pattern.compile("(.*\\.)(\\d{1,9})(\\.(?:hdf5|h5))?");

  /**
   * Returns the first file of the snapshot that a file may be a later part of, going by its name.
   */
  public static Optional<Path> firstPart(Path file) {
    return part(file, 0).filter(first -> !first.equals(file));
  }

  public static boolean isFirstPart(Path file) {
    return part(file, 0).equals(Optional.of(file));
  }

  private static Optional<Path> part(Path file, int number) {
    Matcher name = PART.matcher(FileNames.name(file));
    return name.matches()
        ? Optional.of(
            file.resolveSibling(name.group(1) + number + Objects.toString(name.group(3), "")))
        : Optional.empty();
  }

  @Override
  public List<Block> read(Path file, int step) {
    GadgetFile first = reader.apply(file);
    List<Block> blocks = new ArrayList<>(first.blocks());
    files(file, first).stream().skip(1).forEach(part -> blocks.addAll(reader.apply(part).blocks()));
    long found = blocks.stream().mapToLong(Block::size).sum();
    if (first.files() > 1 && found != first.total()) {
      throw InputException.incomplete(
          file,
          "its snapshot has %d particles in %d files, and its header says %d"
              .formatted(found, first.files(), first.total()));
    }
    return blocks;
  }

  @Override
  public List<Path> files(Path file) {
    return files(file, reader.apply(file));
  }

  private static List<Path> files(Path file, GadgetFile first) {
    Limits.count(file, first.files(), Limits.FILES_PER_FRAME, "files in one snapshot");
    if (first.files() < 2) {
      return List.of(file);
    }
    if (!isFirstPart(file)) {
      throw new InputException(
          file,
          "is one of the "
              + first.files()
              + " files of a snapshot; give their folder, or the one numbered 0");
    }
    List<Path> parts =
        IntStream.range(0, first.files()).mapToObj(i -> part(file, i).orElseThrow()).toList();
    parts.forEach(part -> FileNames.requireListed(file, part));
    return parts;
  }
}
