package org.onlydense.io.write;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.onlydense.io.Frame;
import org.onlydense.io.WriteOptions;
import org.onlydense.io.format.FileNames;

/** Writes a .vtp, .vtu or .vts file per frame. */
final class XmlSink implements FrameSink {
  private final SeriesFolder folder;
  private final XmlFrames xml;
  private int frames;

  XmlSink(SeriesFolder folder, WriteOptions options) {
    this.folder = folder;
    xml = new XmlFrames(options);
  }

  @Override
  public String add(double time, Frame frame) throws IOException {
    Path file = folder.frame(frames++, xml.extension(frame));
    try (var out = new OutputFile(file, ByteOrder.LITTLE_ENDIAN)) {
      xml.write(frame, out);
    }
    return FileNames.name(file);
  }
}
