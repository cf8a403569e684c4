package org.onlydense.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;

/** A file's size and date, which change when it is written. */
public record FileStamp(long size, FileTime modified) {
  /** The stamp of a file that is not there, or cannot be reached. */
  public static final FileStamp MISSING = new FileStamp(-1, FileTime.fromMillis(0));

  public static FileStamp of(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return new FileStamp(attributes.size(), attributes.lastModifiedTime());
    } catch (IOException e) {
      return MISSING;
    }
  }
}
