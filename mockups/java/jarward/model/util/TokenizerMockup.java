package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.io.Streams;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Cuts a text into pieces. The delimiters are not among them. */
@Mockup(value = "java.util.{StringTokenizer,Scanner}", rest = Rest.PURE)
public class TokenizerMockup {
    private final String text;

    public TokenizerMockup(Object source) {
        text = source instanceof String ? Text.piece(source) : Text.rearranged(source);
    }

    public TokenizerMockup(Object source, Object delimiters) {
        this(source);
    }

    public TokenizerMockup(String source, String delimiters, boolean withDelimiters) {
        this(source);
    }

    public TokenizerMockup(InputStream source) throws IOException {
        text = Streams.drain(source);
    }

    public TokenizerMockup(InputStream source, Object charset) throws IOException {
        this(source);
    }

    public TokenizerMockup(File file) {
        text = Text.unknown();
    }

    public TokenizerMockup(File file, Object charset) {
        this(file);
    }

    public TokenizerMockup(Path file) {
        text = Text.unknown();
    }

    public TokenizerMockup(Path file, Object charset) {
        this(file);
    }

    @Named({"hasMoreTokens", "hasMoreElements", "hasNext", "hasNextLine"})
    public boolean hasNext() {
        return Flow.maybe();
    }

    /** A new value each time, so that a guard on one piece says nothing of the next. */
    @Named({"nextToken", "nextElement", "next", "nextLine"})
    public String next() {
        return Text.piece(text);
    }

    @Named({
        "countTokens",
        "nextInt",
        "nextLong",
        "nextShort",
        "nextByte",
        "nextFloat",
        "nextDouble"
    })
    public int nextInt() {
        return Flow.number();
    }

    @Named({"useDelimiter", "useLocale", "skip"})
    public Object useDelimiter(Object setting) {
        return this;
    }

    public Object tokens() {
        return new StreamMockup(text);
    }

    public Object asIterator() {
        return Elements.collection(text);
    }

    public void forEachRemaining(Consumer<Object> action) {
        while (Flow.maybe()) {
            action.accept(next());
        }
    }
}
