package org.onlydense.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A series that OnlyDense wrote, as its index describes it. The index ends in a seal: a comment
 * with the kind of frames and a checksum of each file.
 */
public final class OwnSeries {
  public static final String INDEX = "run.pvd";
  public static final String LEGACY_INDEX = "run.vtk.series";
  public static final String XDMF_INDEX = "run.xdmf2";
  public static final List<String> VIEWER_INDEXES = List.of(LEGACY_INDEX, XDMF_INDEX);

  /** Stands near the top of every index. */
  public static final String MARK = "written by OnlyDense";

  /** The names that frames get. */
  public static final Pattern FRAME = Pattern.compile("run(-[a-z]+)?(_\\d+)?\\.(vt[puks]|vtkhdf)");

  private static final Pattern LISTED = Pattern.compile("file=\"([^\"]*)\"");
  private static final Pattern SEAL =
      Pattern.compile("<!-- (predicted|converted|given) frames; checksums:([0-9a-f\\s]*)-->");

  /** Where the frames came from. */
  public enum Kind {
    /** From a model, which can make them again. */
    PREDICTED,
    /** From a simulation's files. */
    CONVERTED,
    /** From a program that did not say. */
    GIVEN
  }

  private final Path folder;
  private final Set<String> frames;
  private final Kind kind;

  private final Set<String> checksums;
  private final String unsealed;

  private OwnSeries(Path folder, String index) {
    this.folder = folder;
    frames = listed(index);
    Matcher seal = SEAL.matcher(index);
    boolean sealed = seal.find();
    kind = sealed ? Kind.valueOf(seal.group(1).toUpperCase(Locale.ROOT)) : Kind.GIVEN;

    checksums = sealed ? Set.copyOf(List.of(seal.group(2).split("\\s+", -1))) : Set.of();
    unsealed = seal.replaceAll("").strip();
  }

  /** Returns the series of a folder, if its index has our mark. */
  public static Optional<OwnSeries> in(Path folder) {
    Path index = folder.resolve(INDEX);
    try {
      return isMarked(index)
          ? Optional.of(new OwnSeries(folder, Files.readString(index, ISO_8859_1)))
          : Optional.empty();
    } catch (IOException reportedOnReading) {
      return Optional.empty();
    }
  }

  private static boolean isMarked(Path index) {
    if (!Files.isRegularFile(index)) {
      return false;
    }
    try (InputStream stream = Files.newInputStream(index)) {
      return new String(stream.readNBytes(256), ISO_8859_1).contains(MARK);
    } catch (IOException e) {
      return false;
    }
  }

  /** Returns those of the files in the text of an index that are named as our frames are. */
  public static Set<String> listed(String index) {
    return LISTED
        .matcher(index)
        .results()
        .map(found -> found.group(1))
        .filter(FRAME.asMatchPredicate())
        .collect(Collectors.toSet());
  }

  /** Returns the text of an index with its seal. */
  public static String sealed(String index, Kind kind, Collection<Path> files) throws IOException {
    List<String> sums = new ArrayList<>(List.of(checksum(index.strip())));
    for (Path file : files) {
      sums.add((sums.size() % 10 == 0 ? "\n" : " ") + checksum(file));
    }
    return "%s<!-- %s frames; checksums:\n%s -->\n"
        .formatted(index, kind.name().toLowerCase(Locale.ROOT), String.join("", sums));
  }

  private static String checksum(String text) {
    return Checksums.of(text.getBytes(ISO_8859_1));
  }

  private static String checksum(Path file) throws IOException {
    return Checksums.sampled(file, 0, Files.size(file));
  }

  public Kind kind() {
    return kind;
  }

  public Path index() {
    return folder.resolve(INDEX);
  }

  /** Returns the names of its frames and indexes. */
  public Set<String> names() {
    Stream<String> viewers = VIEWER_INDEXES.stream().filter(name -> isMarked(folder.resolve(name)));
    return Stream.of(Stream.of(INDEX), viewers, frames.stream())
        .flatMap(names -> names)
        .collect(Collectors.toSet());
  }

  /** Tells whether those of its files that are left are as they were written. Opens each. */
  public boolean isIntact() {
    return checksums.isEmpty()
        || (checksums.contains(checksum(unsealed))
            && names().stream()
                .filter(name -> !name.equals(INDEX))
                .map(folder::resolve)
                .allMatch(this::isIntact));
  }

  private boolean isIntact(Path file) {
    try {
      return !Files.exists(file) || checksums.contains(checksum(file));
    } catch (IOException e) {
      return false;
    }
  }
}
