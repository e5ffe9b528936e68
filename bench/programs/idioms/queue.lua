local q,head,tail,s={},1,0,0
for i=1,6000000 do tail=tail+1 q[tail]=i if tail-head>100 then s=s+q[head] q[head]=nil head=head+1 end end
print("done")
