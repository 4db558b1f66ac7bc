// Makes documents for the extension, whose own thread must stay free.
import { documentOf } from "../../core/literate";
import type { DocumentApi } from "../../protocol";
import { connectToParent } from "./parent";

connectToParent({ markdown: documentOf } satisfies DocumentApi);
