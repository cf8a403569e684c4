package org.onlydense.io.write;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.onlydense.io.Backend;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;

/** The frames that have been written to a folder so far. */
public final class SeriesDraft implements Backend.Draft {
  private final SeriesFolder folder;
  private final FrameSink sink;
  private final List<SeriesFolder.WrittenFrame> entries = new ArrayList<>();

  public SeriesDraft(Path directory, WriteOptions options, SeriesWriter.Claim claim)
      throws IOException {
    folder = SeriesFolder.open(directory, options.format(), claim);
    sink = FrameSink.of(folder, options);
  }

  @Override
  public void add(double time, Frame frame) throws IOException {
    entries.add(new SeriesFolder.WrittenFrame(time, sink.add(time, frame)));
  }

  @Override
  public Path publish() throws IOException {
    sink.finish();
    return folder.publish(entries, sink.viewerIndex(entries));
  }

  @Override
  public void close() throws IOException {
    try (folder) {
      sink.close();
    }
  }
}
