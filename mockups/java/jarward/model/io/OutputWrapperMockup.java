package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import java.io.File;
import java.io.Flushable;
import java.io.OutputStream;
import java.util.Locale;

/** Passes what is written on to another stream or writer. */
@Mockup(
        value = {
            "java.io.{PrintWriter,BufferedWriter,FilterWriter,OutputStreamWriter}",
            "java.io.{PrintStream,BufferedOutputStream,FilterOutputStream,DataOutputStream,ObjectOutputStream}",
            "java.util.Formatter",
            "java.util.zip.{DeflaterOutputStream,GZIPOutputStream,ZipOutputStream,CheckedOutputStream}",
            "java.util.jar.JarOutputStream",
            "org.apache.commons.compress.archivers.{zip.ZipArchiveOutputStream,tar.TarArchiveOutputStream}",
            "org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream",
            "java.security.DigestOutputStream",
            "javax.crypto.CipherOutputStream"
        },
        rest = Rest.PURE)
public class OutputWrapperMockup extends OutputMockup {
    /** What a subclass of a filter finds in the field of this name. */
    protected final Flushable out;

    public OutputWrapperMockup() {
        out = Flow.as(new StringBuilder());
    }

    public OutputWrapperMockup(Locale locale) {
        this();
    }

    public OutputWrapperMockup(Object out) {
        this.out = Flow.as(out);
    }

    public OutputWrapperMockup(Object out, int size) {
        this(out);
    }

    public OutputWrapperMockup(Object out, boolean flushes) {
        this(out);
    }

    public OutputWrapperMockup(Object out, Object setting) {
        this(out);
    }

    public OutputWrapperMockup(Object out, boolean flushes, Object charset) {
        this(out);
    }

    public OutputWrapperMockup(Object out, int size, boolean flushes) {
        this(out);
    }

    public OutputWrapperMockup(Object out, Object deflater, int size) {
        this(out);
    }

    public OutputWrapperMockup(Object out, Object deflater, boolean flushes) {
        this(out);
    }

    public OutputWrapperMockup(Object out, Object deflater, int size, boolean flushes) {
        this(out);
    }

    public OutputWrapperMockup(OutputStream out, Object charset, Object locale) {
        this(out);
    }

    public OutputWrapperMockup(String file) {
        this(new OutputMockup());
    }

    public OutputWrapperMockup(String file, Object charset) {
        this(file);
    }

    public OutputWrapperMockup(File file) {
        this(new OutputMockup());
    }

    public OutputWrapperMockup(File file, Object charset) {
        this(file);
    }

    public void takeText(String text) {
        Streams.send(out, text);
    }

    public void takeTemplate(Object name, Object model) {
        Flow.<OutputMockup>as(out).takeTemplate(name, model);
    }

    @Named({"putNextEntry", "putArchiveEntry"})
    public void putNextEntry(Object entry) {
        takeText(Text.rearranged(entry));
    }

    public Object out() {
        return out;
    }

    public String toString() {
        return Text.of(out);
    }
}
