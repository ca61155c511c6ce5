package jarward.model.kotlin;

import jarward.mockup.Mockup;

/** A captured variable. Compiled code reads and writes the field itself. */
@Mockup(
        "kotlin.jvm.internal.Ref${ObjectRef,IntRef,LongRef,ShortRef,ByteRef,CharRef,BooleanRef,FloatRef,DoubleRef}")
public class RefMockup {
    public Object element = null;
}
