import { render } from "preact";
import { TablePage } from "./TablePage";
import "./table.css";

render(<TablePage />, document.body);
