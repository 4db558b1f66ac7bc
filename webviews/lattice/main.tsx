import { render } from "preact";
import { LatticePage } from "./LatticePage";
import "./lattice.css";

render(<LatticePage />, document.body);
