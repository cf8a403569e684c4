package org.onlydense.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.onlydense.io.write.FrameSink;
import org.onlydense.io.write.SeriesFolder;
import org.onlydense.io.write.XmlFrames;

/**
 * Writes a series of frames and its index, {@code run.pvd}. Whenever the writer stops, even by a
 * kill or a full disk, the index names one whole series: the earlier one or the new one.
 */
public final class SeriesWriter implements AutoCloseable {
  private static final String TIME = "TimeValue";

  private final DirectoryLock lock;
  private final Path directory;
  private final SeriesFolder folder;
  private final FrameSink sink;
  private final List<SeriesFolder.WrittenFrame> entries = new ArrayList<>();
  private final Thread cleanUp = new Thread(this::abandon);
  private double lastTime = Double.NEGATIVE_INFINITY;
  private boolean open = true;

  private SeriesWriter(DirectoryLock lock, Path directory, WriteOptions options, Claim claim)
      throws IOException {
    this.lock = lock;
    this.directory = directory;
    folder = SeriesFolder.open(directory, options.format(), claim);
    sink = FrameSink.of(folder, options);
  }

  /**
   * What a new series is, and what it may replace: predicted frames, and those that it {@code
   * keeps}.
   *
   * @param keeps tells whether nothing is lost with an earlier series
   */
  public record Claim(OwnSeries.Kind kind, OutputGuard guard, Predicate<OwnSeries> keeps) {}

  /**
   * Starts a series in a folder, which is created if need be. It may replace predicted frames, or a
   * series that was started this way.
   *
   * @throws InputException if it would replace anything else, or one of {@code inputs}
   * @throws IOException if another job is writing a series there
   */
  public static SeriesWriter create(Path directory, WriteOptions options, Collection<Path> inputs)
      throws IOException {
    OwnSeries.Kind kind = OwnSeries.Kind.GIVEN;
    var guard = new OutputGuard(() -> inputs, false);
    return claim(directory, options, new Claim(kind, guard, earlier -> earlier.kind() == kind));
  }

  /** Does the same for a series that says what it is. */
  public static SeriesWriter claim(Path directory, WriteOptions options, Claim claim)
      throws IOException {
    DirectoryLock lock = DirectoryLock.acquire(directory, ".onlydense-series.lock");
    try {
      var writer = new SeriesWriter(lock, directory, options, claim);
      Runtime.getRuntime().addShutdownHook(writer.cleanUp);
      return writer;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Returns a lone frame, whose cells are no solids, as the bytes of a .vtp file. */
  public static byte[] polyData(Frame frame) throws IOException {
    return XmlFrames.polyData(frame);
  }

  /** Fails now if the disk has no room for so many more bytes. */
  public void reserve(long bytes) throws IOException {
    long free = directory.toFile().getUsableSpace();
    if (bytes > free && directory.toFile().getTotalSpace() > 0) {
      throw new IOException(
          String.format(
              Locale.ROOT,
              "%s: not enough free space: the series needs about %.1f MB and the disk has %.1f MB",
              directory,
              bytes / 1e6,
              free / 1e6));
    }
  }

  /**
   * Writes a frame, with its time also in the field array {@code TimeValue}. Times must increase.
   */
  public synchronized void add(double time, Frame frame) throws IOException {
    requireOpen();
    if (!Double.isFinite(time) || time <= lastTime) {
      throw new IllegalArgumentException("times must be finite and increase, unlike " + time);
    }
    try {
      entries.add(new SeriesFolder.WrittenFrame(time, sink.add(time, stamped(frame, time))));
      lastTime = time;
    } catch (IOException e) {
      throw named(e);
    }
  }

  private static Frame stamped(Frame frame, double time) {
    List<DataArray> fields = new ArrayList<>(frame.fieldArrays());
    fields.removeIf(
        field -> field.name().equals(TIME) && (field.length() != 1 || field.getDouble(0) != time));
    if (fields.stream().noneMatch(field -> field.name().equals(TIME))) {
      fields.add(DataArray.of(TIME, 1, new double[] {time}));
    }
    return frame.withFieldArrays(fields);
  }

  /**
   * Publishes the series, removes the frames of the earlier one, and returns the file to open in
   * ParaView: {@code run.pvd}, {@code run.vtk.series} or {@code run.vtkhdf}, by format.
   */
  public synchronized Path commit() throws IOException {
    requireOpen();
    if (lastTime == Double.NEGATIVE_INFINITY) {
      throw new IllegalStateException("a series needs at least one frame");
    }
    try {
      sink.finish();
      Path index = folder.publish(entries, sink.viewerIndex(entries));
      close();
      return index;
    } catch (IOException e) {
      throw named(e);
    }
  }

  private IOException named(IOException e) {
    return e instanceof FileSystemException
        ? e
        : new IOException(directory + ": " + e.getMessage(), e);
  }

  private void requireOpen() throws IOException {
    if (!open) {
      throw new IOException(directory + ": writing has been stopped");
    }
  }

  /** Runs on Ctrl-C and when a scheduler ends the job, so that no scratch frames stay behind. */
  private void abandon() {
    try {
      discard();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Discards what was not committed. */
  @Override
  public void close() throws IOException {
    try {
      Runtime.getRuntime().removeShutdownHook(cleanUp);
    } catch (IllegalStateException shuttingDown) {
      return;
    }
    discard();
  }

  private synchronized void discard() throws IOException {
    if (open) {
      open = false;
      try (lock;
          folder) {
        sink.close();
      }
    }
  }
}
