package org.onlydense.io.format.dump;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.Times;

/** The text dumps of LAMMPS and LIGGGHTS, plain or gzipped, with one frame in a file or many. */
public final class DumpFormat implements FileFormat, AutoCloseable {
  /** No gzip file unpacks to more than this many times its size. */
  private static final int GZIP_RATIO = 1032;

  private final Map<Path, Contents> series = new ConcurrentHashMap<>();

  /** The box of the first frame that was read, for each series of files. */
  private final Map<Path, List<Double>> boxes = new ConcurrentHashMap<>();

  /**
   * Where the frames of a file start.
   *
   * @param data the file itself, or an unpacked copy: gzip allows no jumps
   */
  private record Contents(Path data, long[] starts, double[] times, boolean timed) {}

  private record Stamp(double step, double time) {}

  /** Goes by content, as dumps have no usual extension. */
  public static boolean isDump(Path file) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return false;
    }
    try {
      String head;
      if (DumpLines.isGzip(file)) {
        try (InputStream in = DumpLines.gunzip(file)) {
          head = new String(in.readNBytes(256), ISO_8859_1);
        }
      } else {
        head = Source.of(file).head(256);
      }
      return head.stripLeading().startsWith("ITEM:") && !head.contains("NUMBER OF ENTRIES");
    } catch (InputException | IOException e) {
      return false;
    }
  }

  @Override
  public List<Block> read(Path file, int step) {
    Contents contents = series.get(file);
    Supplier<DumpLines> opener =
        () ->
            contents == null
                ? DumpLines.open(file, file, 0)
                : DumpLines.open(file, contents.data, contents.starts[step]);
    try (DumpLines lines = opener.get()) {
      DumpHeader header = header(lines);
      int width = header.columns().size();
      checkSize(file, header);
      if (header.atoms() * width
          > file.toFile().length() * (DumpLines.isGzip(file) ? GZIP_RATIO : 1)) {
        throw lines.cutOff();
      }
      Limits.memory(file, "a frame", 16 * header.atoms() * width);
      boolean[] text = textColumns(lines, header);
      var rows =
          new DumpRows(
              file,
              header,
              text,
              contents == null,
              () -> {
                DumpLines again = opener.get();
                header(again);
                return again;
              });
      var block = new BlockBuilder(file);
      block.time(Times.stated(header.time()));
      var frame = new DumpBlock(file, header, rows);
      List<Double> faces = frame.unreadFaces();
      if (!faces.equals(
          boxes.computeIfAbsent(file.resolveSibling(FileNames.body(file)), key -> faces))) {
        block.add(
            Note.ofLoss("the dump's box changes during the run, and its bounds are left out"));
      }
      return List.of(frame.build(block, text));
    }
  }

  private static void checkSize(Path file, DumpHeader header) {
    Limits.count(file, header.columns().size(), Limits.ARRAYS, "columns");
    Limits.points(file, header.atoms());
  }

  private static DumpHeader header(DumpLines lines) {
    lines.advance();
    return DumpHeader.read(lines);
  }

  /** Only elements and type labels are words; a word anywhere else is a fault. */
  private static boolean[] textColumns(DumpLines lines, DumpHeader header) {
    boolean[] text = new boolean[header.columns().size()];
    boolean hasRow = header.atoms() > 0 && lines.next();
    for (int c = 0; c < text.length; c++) {
      String name = header.columns().get(c);
      text[c] = name.equals("element") || name.equals("typelabel");
      try {
        if (hasRow && lines.word() && name.equals("type")) {
          lines.number();
        }
      } catch (NumberFormatException e) {
        text[c] = true;
      }
    }
    return text;
  }

  @Override
  public double[] steps(Path file) {
    Contents contents = series.get(file);
    if (contents == null) {
      contents = scan(file);
      if (contents.starts.length < 2) {
        return new double[0];
      }
      series.put(
          file,
          new Contents(
              DumpLines.isGzip(file) ? unpacked(file) : file,
              contents.starts,
              contents.times,
              contents.timed));
    }
    return contents.times;
  }

  @Override
  public boolean countsSteps(Path file) {
    Contents contents = series.get(file);
    return contents != null && !contents.timed;
  }

  @Override
  public @Nullable Double time(Path file) {
    try (DumpLines lines = DumpLines.open(file, file, 0)) {
      return Times.stated(header(lines).time());
    }
  }

  /** A last frame that is cut off is listed too, so that reading it says how to leave it out. */
  private static Contents scan(Path file) {
    List<Long> starts = new ArrayList<>();
    List<Stamp> stamps = new ArrayList<>();
    try (DumpLines lines = DumpLines.open(file, file, 0)) {
      boolean more = lines.next();
      while (more) {
        starts.add(lines.position());
        Limits.count(file, starts.size(), Limits.FRAMES, "frames");
        DumpHeader header;
        try {
          header = DumpHeader.read(lines);
        } catch (InputException e) {
          if (!e.mayBeUnfinished() || stamps.isEmpty()) {
            throw e;
          }
          break;
        }
        checkSize(file, header);
        stamps.add(new Stamp(header.step(), header.time()));
        more = lines.next();
        for (long row = 0; row < header.atoms() && more && !lines.isItem(); row++) {
          more = lines.next();
        }
      }
    }
    boolean timed = stamps.stream().noneMatch(stamp -> Double.isNaN(stamp.time));
    double[] times = new double[starts.size()];
    for (int i = 0; i < times.length; i++) {
      times[i] =
          i == stamps.size()
              ? 2 * times[i - 1]
                  - (i > 1 && times[i - 2] < times[i - 1] ? times[i - 2] : times[i - 1] - 1)
              : timed ? stamps.get(i).time : stamps.get(i).step;
    }
    return new Contents(file, starts.stream().mapToLong(start -> start).toArray(), times, timed);
  }

  private static Path unpacked(Path file) {
    try (InputStream in = DumpLines.gunzip(file)) {
      Path copy = Files.createTempFile("onlydense-dump", null);
      copy.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      return copy;
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException(
              "%s: cannot be unpacked to %s (%s); set TMPDIR to a folder with room, or gunzip it"
                  .formatted(file, System.getProperty("java.io.tmpdir"), e.getMessage()),
              e));
    }
  }

  @Override
  public void close() {
    series.forEach(
        (file, contents) -> {
          if (!contents.data.equals(file)) {
            contents.data.toFile().delete();
          }
        });
    series.clear();
  }
}
