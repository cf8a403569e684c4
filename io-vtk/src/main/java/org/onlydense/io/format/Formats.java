package org.onlydense.io.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.format.xml.XmlFormat;

/** Picks the reader for a file, and follows files that list others. */
public final class Formats {
  private static final Set<String> XML = Set.of("vtp", "vtu", "vti", "vtr", "vts");
  private static final Set<String> INDEXES = Set.of("pvd", "series");

  private final ReadOptions.Reader reader;

  public Formats(ReadOptions.Reader reader) {
    this.reader = reader;
  }

  /** Returns the extension in lower case, or an empty string. */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  public static boolean isIndex(Path file) {
    return INDEXES.contains(extension(file));
  }

  /** Returns whether the name is that of a data file in a format we know. */
  public static boolean isData(Path file) {
    return XML.contains(extension(file)) || Containers.isContainer(file);
  }

  public static boolean isTable(Path file) {
    return false;
  }

  public List<Block> read(Path file, int step) {
    if (!Containers.isContainer(file)) {
      return format(file).read(file, step);
    }
    List<Block> blocks = new ArrayList<>();
    for (Containers.Member member : Containers.leaves(file)) {
      for (Block block : format(member.file()).read(member.file(), 0)) {
        blocks.add(block.named(member.body() + block.name()).inheriting(member.fields()));
      }
    }
    return blocks;
  }

  /** See {@link FileFormat#steps}. */
  public double[] steps(Path file) {
    return Containers.isContainer(file) ? new double[0] : format(file).steps(file);
  }

  /** See {@link FileFormat#time}. */
  public @Nullable Double time(Path file) {
    if (!Containers.isContainer(file)) {
      return format(file).time(file);
    }
    for (Containers.Member member : Containers.leaves(file)) {
      Double outer = Times.fromFields(member.fields());
      Double time = outer == null ? format(member.file()).time(member.file()) : outer;
      if (time != null) {
        return time;
      }
    }
    return null;
  }

  private FileFormat format(Path file) {
    return new XmlFormat();
  }
}
