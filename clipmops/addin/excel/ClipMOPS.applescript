-- Excel for Mac runs in a sandbox, and starts ClipMOPS's Python through this script.
on startPython(clickRequest)
	do shell script $check
	do shell script $command & " " & (quoted form of clickRequest) & " >/dev/null 2>&1 &"
	return "started"
end startPython
